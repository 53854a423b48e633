export const list = <Item>(items: Item[]) => ({ items, total: items.length });

/** Each item's JSON, after a comma. */
const itemParts = new WeakMap<object, Buffer>();
const steadyLists = new WeakSet<object>();

/** A list of items that are replaced and never changed, so that each is turned into JSON only once. */
export function cachedList<Item extends object>(items: Item[]) {
  const reply = list(items);
  steadyLists.add(reply);
  return reply;
}

export function jsonOf(reply: unknown): string | Buffer {
  if (!steadyLists.has(reply as object)) return JSON.stringify(reply);
  const { items, total } = reply as ReturnType<typeof list<object>>;
  const parts = items.map((item) => {
    const part = itemParts.get(item) ?? Buffer.from(`,${JSON.stringify(item)}`);
    itemParts.set(item, part);
    return part;
  });
  if (parts[0]) parts[0] = parts[0].subarray(1);
  return Buffer.concat([Buffer.from('{"items":['), ...parts, Buffer.from(`],"total":${total}}`)]);
}
