/** Works through the items in order, `size` at a time, and starts no more once `stop` says so. */
export async function inWindow<Item>(
  items: Item[],
  size: number,
  work: (item: Item) => Promise<void>,
  stop: () => boolean = () => false,
): Promise<void> {
  const waiting = [...items];
  const lane = async (): Promise<void> => {
    for (let item = waiting.shift(); item !== undefined && !stop(); item = waiting.shift()) await work(item);
  };
  await Promise.all(Array.from({ length: size }, lane));
}
