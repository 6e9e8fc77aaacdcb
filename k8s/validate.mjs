// Checks rendered manifests on standard input against the Kubernetes schemas. .ci/run lists the packages it needs.
import { readFileSync } from "node:fs";
import { parseAllDocuments } from "yaml";

const objects = parseAllDocuments(readFileSync(0, "utf8")).map((document) => document.toJS());
let faults = 0;

for (const object of objects) {
  try {
    const models = await import(`kubernetes-models/${object.apiVersion}/${object.kind}`);
    new models[object.kind](object).validate();
  } catch (fault) {
    console.error(`${object.kind} ${object.metadata?.name}: ${fault.message}`);
    faults++;
  }
}

console.log(`${objects.length} objects, ${faults} of them faulty`);
process.exitCode = faults > 0 || objects.length === 0 ? 1 : 0;
