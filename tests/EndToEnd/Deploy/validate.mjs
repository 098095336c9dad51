// Checks the manifests on standard input against Kubernetes' own schemas. .ci/check-deploy runs it.
import { readFileSync } from "node:fs";
import { parseAllDocuments } from "yaml";

const objects = parseAllDocuments(readFileSync(0, "utf8")).map((document) => document.toJS());
const own = objects.filter((object) => !object.apiVersion.startsWith("dapr.io/"));
for (const object of own) {
  const models = await import(`kubernetes-models/${object.apiVersion}/${object.kind}`);
  try {
    new models[object.kind](object).validate();
  } catch (error) {
    console.error(`${object.kind} ${object.metadata.name}: ${error.message}`);
    process.exitCode = 1;
  }
}

console.log(`${own.length} Kubernetes objects were checked.`);
process.exitCode ||= own.length === 0 ? 1 : 0;
