export const list = <Item>(items: Item[]) => ({ items, total: items.length });

/** Caches the JSON of each item, with a leading comma so that the parts can simply be concatenated. */
const jsonByItem = new WeakMap<object, Buffer>();
const cachedLists = new WeakSet<object>();

/** Like `list`, but each item is serialised only once. Use it only for items that are replaced and never mutated. */
export function cachedList<Item extends object>(items: Item[]) {
  const reply = list(items);
  cachedLists.add(reply);
  return reply;
}

export function jsonOf(reply: unknown): string | Buffer {
  if (!cachedLists.has(reply as object)) return JSON.stringify(reply);
  const { items, total } = reply as ReturnType<typeof list<object>>;
  const parts = items.map((item) => {
    const part = jsonByItem.get(item) ?? Buffer.from(`,${JSON.stringify(item)}`);
    jsonByItem.set(item, part);
    return part;
  });
  if (parts[0]) parts[0] = parts[0].subarray(1);
  return Buffer.concat([Buffer.from('{"items":['), ...parts, Buffer.from(`],"total":${total}}`)]);
}
