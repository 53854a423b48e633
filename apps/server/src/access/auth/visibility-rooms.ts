import type { Sockets, ViewerSocket } from '../../platform/feature.ts';
import { type VisibleInstallations, visibleInstallationsOf } from './visible-installations.ts';

/**
 * Keeps one Socket.IO room for each topic and set of visible installations, so that a change is filtered and encoded
 * once per room and not once per viewer.
 */
export class VisibilityRooms {
  readonly #topics = new Map<string, Map<string, VisibleInstallations>>();

  /** `onEmpty` is called when a topic's last viewer has left. */
  constructor(sockets: Sockets, onEmpty?: (topic: string) => void) {
    sockets.of('/').adapter.on('delete-room', (room: string) => {
      for (const [topic, rooms] of this.#topics) {
        if (!rooms.delete(room) || rooms.size > 0) continue;
        this.#topics.delete(topic);
        onEmpty?.(topic);
      }
    });
  }

  join(viewer: ViewerSocket, topic: string): VisibleInstallations {
    const visible = visibleInstallationsOf(viewer.data.caller);
    const room = roomOf(topic, visible);
    this.#topics.set(topic, (this.#topics.get(topic) ?? new Map()).set(room, visible));
    void viewer.join(room);
    return visible;
  }

  async leave(viewer: ViewerSocket, topic: string): Promise<Record<string, never>> {
    await viewer.leave(roomOf(topic, visibleInstallationsOf(viewer.data.caller)));
    return {};
  }

  of(topic: string): [room: string, visible: VisibleInstallations][] {
    return [...(this.#topics.get(topic) ?? [])];
  }
}

const roomOf = (topic: string, visible: VisibleInstallations) => JSON.stringify([topic, visible]);
