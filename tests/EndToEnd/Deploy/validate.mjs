// Checks rendered manifests against Kubernetes' own schemas: node validate.mjs MODULES_FOLDER < manifests.yaml
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";

const require = createRequire(resolve(process.argv[2], "index.js"));
const objects = require("yaml").parseAllDocuments(readFileSync(0, "utf8")).map((document) => document.toJS());
const own = objects.filter((object) => !object.apiVersion.startsWith("dapr.io/"));
for (const object of own) {
  const models = await import(require.resolve(`kubernetes-models/${object.apiVersion}/${object.kind}`));
  try {
    new models[object.kind](object).validate();
  } catch (error) {
    console.error(`${object.kind} ${object.metadata.name}: ${error.message}`);
    process.exitCode = 1;
  }
}

console.log(`${own.length} Kubernetes objects were checked.`);
process.exitCode ||= own.length === 0 ? 1 : 0;
