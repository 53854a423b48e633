import { type ObjectType, objectTypes } from '@exx/cis';
import { Refusal } from '../../platform/errors/refusal.ts';
import type { Brokers } from '../brokers/brokers.ts';
import { type FeedState, ObjectFeed, type ObjectReading } from './feed.ts';

export const readableTypes = (Object.keys(objectTypes) as ObjectType[]).filter((type) => objectTypes[type].reply);

export function objectTypeOf(text: string): ObjectType {
  const type = readableTypes.find((name) => name === text.toUpperCase().replaceAll('-', '_'));
  if (type) return type;
  throw new Refusal(404, 'not-found', `"${text}" is no CIS object type. Use one of ${readableTypes.join(', ')}.`);
}

/**
 * Reads any CIS object type of any broker. All callers share one reading per interval, and unused types are not read.
 */
export class Objects {
  readonly #brokers: Brokers;
  readonly #feeds = new Map<string, Map<ObjectType, ObjectFeed>>();

  constructor(brokers: Brokers) {
    this.#brokers = brokers;
    brokers.on('changed', (name) => {
      for (const feed of this.#feeds.get(name)?.values() ?? []) feed.advance();
    });
  }

  /** Resolves to a reading that is at most one interval old. Throws when the type cannot be read. */
  read(broker: string, type: ObjectType): Promise<ObjectReading> {
    return this.#feed(broker, type).read();
  }

  /** Calls `listener` at once, and after each reading or failure, until the returned function is called. */
  watch(broker: string, type: ObjectType, listener: (state: FeedState) => void): () => void {
    return this.#feed(broker, type).watch(listener);
  }

  #feed(broker: string, type: ObjectType): ObjectFeed {
    this.#brokers.get(broker);
    const feeds = this.#feeds.get(broker) ?? new Map<ObjectType, ObjectFeed>();
    const feed = feeds.get(type) ?? new ObjectFeed(type, () => this.#brokers.find(broker));
    this.#feeds.set(broker, feeds.set(type, feed));
    return feed;
  }
}
