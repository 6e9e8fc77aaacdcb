import { get } from "../api.js";
import { chooser } from "./blocks.js";

/**
 * Returns the partition in the URL, or else the first, and a menu if there are several.
 * @param {Query} query
 */
export async function choosePartition(query) {
  /** @type {{ partitions: { name: string }[] }} */
  const { partitions } = await get("partitions");
  const names = partitions.map((partition) => partition.name);
  const name = query.partition ?? names[0] ?? "all";

  /** @type {[string, string][]} */
  const options = names.map((each) => [each, each]);
  return { name, menu: names.length > 1 && chooser("Partition", options, name, (partition) => ({ partition })) };
}
