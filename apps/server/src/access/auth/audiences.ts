import type { Sockets, Viewer } from '../../platform/feature.ts';
import { type Sight, sightOf } from './sight.ts';

/** One room for each topic and set of visible installations, so that a change is filtered and encoded once for each. */
export class Audiences {
  readonly #topics = new Map<string, Map<string, Sight>>();

  /** `emptied` is called when a topic's last viewer has left. */
  constructor(sockets: Sockets, emptied?: (topic: string) => void) {
    sockets.of('/').adapter.on('delete-room', (room: string) => {
      for (const [topic, rooms] of this.#topics) {
        if (!rooms.delete(room) || rooms.size > 0) continue;
        this.#topics.delete(topic);
        emptied?.(topic);
      }
    });
  }

  join(viewer: Viewer, topic: string): Sight {
    const sight = sightOf(viewer.data.caller);
    const room = roomOf(topic, sight);
    this.#topics.set(topic, (this.#topics.get(topic) ?? new Map()).set(room, sight));
    void viewer.join(room);
    return sight;
  }

  async leave(viewer: Viewer, topic: string): Promise<Record<string, never>> {
    await viewer.leave(roomOf(topic, sightOf(viewer.data.caller)));
    return {};
  }

  rooms(topic: string): [room: string, sight: Sight][] {
    return [...(this.#topics.get(topic) ?? [])];
  }
}

const roomOf = (topic: string, sight: Sight) => JSON.stringify([topic, sight]);
