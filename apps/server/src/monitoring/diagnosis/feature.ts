import { Audiences } from '../../access/auth/audiences.ts';
import { type Sight, sightOf } from '../../access/auth/sight.ts';
import type { Feature } from '../../platform/feature.ts';
import { Diagnoser } from './diagnoser.ts';

const TOPIC = 'diagnosis';
const TICK_MS = 1000;
/** Unwatched, it only has to note when each trouble began. */
const IDLE_TICKS = 5;
const FAILED = { items: [], total: 0, unknown: ["The diagnosis failed. The console's own log says why."] };

export const diagnosis: Feature = (services, sockets) => {
  const diagnoser = new Diagnoser(services);
  const audiences = new Audiences(sockets);
  let sent = new Map<string, string>();
  let ticks = 0;
  let publishing = Promise.resolve();

  const diagnose = (sight: Sight) =>
    diagnoser.diagnose(sight).catch((err: unknown) => {
      services.log.error({ err }, 'The diagnosis failed');
      return FAILED;
    });

  async function publish(): Promise<void> {
    const rooms = audiences.rooms(TOPIC);
    if (rooms.length === 0) await diagnose(null);
    const results = await Promise.all(rooms.map(async ([room, sight]) => [room, await diagnose(sight)] as const));
    const texts = new Map(results.map(([room, current]) => [room, JSON.stringify(current)]));
    for (const [room, current] of results) {
      if (texts.get(room) !== sent.get(room)) sockets.to(room).emit('diagnosis:changed', current);
    }
    sent = texts;
  }

  const timer = setInterval(() => {
    if (audiences.rooms(TOPIC).length > 0 || ++ticks % IDLE_TICKS === 0) publishing = publish();
  }, TICK_MS);

  return {
    routes: { 'GET /diagnosis': ({ caller }) => diagnoser.diagnose(sightOf(caller)) },
    events: {
      async 'diagnosis:watch'(_, viewer) {
        const current = await diagnoser.diagnose(audiences.join(viewer, TOPIC));
        // This viewer may now know a state that the room never heard of.
        sent.clear();
        return current;
      },
      'diagnosis:unwatch': (_, viewer) => audiences.leave(viewer, TOPIC),
    },
    close() {
      clearInterval(timer);
      return publishing;
    },
  };
};
