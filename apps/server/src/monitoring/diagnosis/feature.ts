import { VisibilityRooms } from '../../access/auth/visibility-rooms.ts';
import { type VisibleInstallations, visibleInstallationsOf } from '../../access/auth/visible-installations.ts';
import type { Feature } from '../../platform/feature.ts';
import { PeriodicTask } from '../../platform/periodic-task.ts';
import { Diagnoser } from './diagnoser.ts';
import type { DiagnosisServices } from './services.ts';

const TOPIC = 'diagnosis';
const TICK_MS = 1000;
/** Unwatched, it only has to note when each trouble began. */
const IDLE_TICKS = 5;
const FAILED = { items: [], total: 0, unknown: ["The diagnosis failed. The console's own log says why."] };

export const diagnosisFeature: Feature<DiagnosisServices> = (services, sockets) => {
  const diagnoser = new Diagnoser(services);
  const rooms = new VisibilityRooms(sockets);
  let sent = new Map<string, string>();
  let ticks = 0;

  const diagnose = (visible: VisibleInstallations) =>
    diagnoser.diagnose(visible).catch((err: unknown) => {
      services.log.error({ err }, 'The diagnosis failed');
      return FAILED;
    });

  async function publish(): Promise<void> {
    const watched = rooms.of(TOPIC);
    if (watched.length === 0) await diagnose(null);
    const results = await Promise.all(watched.map(async ([room, visible]) => [room, await diagnose(visible)] as const));
    const texts = new Map(results.map(([room, current]) => [room, JSON.stringify(current)]));
    for (const [room, current] of results) {
      if (texts.get(room) !== sent.get(room)) sockets.to(room).emit('diagnosis:changed', current);
    }
    sent = texts;
  }

  const publishing = new PeriodicTask({
    pauseMs: TICK_MS,
    run: () => (rooms.of(TOPIC).length > 0 || ++ticks % IDLE_TICKS === 0) && publish(),
    log: services.log,
    failureMessage: 'The diagnosis could not be sent',
  });

  return {
    start: () => publishing.start(),
    stop: () => publishing.stop(),
    routes: { 'GET /diagnosis': ({ caller }) => diagnoser.diagnose(visibleInstallationsOf(caller)) },
    events: {
      async 'diagnosis:watch'(_, viewer) {
        const current = await diagnoser.diagnose(rooms.join(viewer, TOPIC));
        // This viewer may now know a state that the room never heard of.
        sent.clear();
        return current;
      },
      'diagnosis:unwatch': (_, viewer) => rooms.leave(viewer, TOPIC),
    },
  };
};
