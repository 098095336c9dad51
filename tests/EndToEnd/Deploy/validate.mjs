// Checks the manifests on standard input against the schemas of Kubernetes and the Gateway API.
// .ci/check-deploy runs it.
import { readFileSync } from "node:fs";
import { parseAllDocuments } from "yaml";

/**
 * A view of a value that notes the path of each field which is read.
 * @param {unknown} value
 * @param {string} path
 * @param {Set<string>} read
 * @returns {unknown}
 */
function watched(value, path, read) {
  if (typeof value !== "object" || value === null) {
    return value;
  }

  return new Proxy(value, {
    get(target, key) {
      read.add(`${path}/${String(key)}`);
      return watched(Reflect.get(target, key), `${path}/${String(key)}`, read);
    },
  });
}

/**
 * @param {unknown} value
 * @param {string} path
 * @returns {string[]} The paths of all fields in the value.
 */
function pathsOf(value, path) {
  const fields = typeof value === "object" && value !== null ? Object.entries(value) : [];
  return fields.flatMap(([key, field]) => [`${path}/${key}`, ...pathsOf(field, `${path}/${key}`)]);
}

/**
 * The schemas allow unknown fields. But their code reads every field that they know, so the rest are misspelt.
 * @param {{ apiVersion: string, kind: string }} object
 * @returns {Promise<void>}
 */
async function validate(object) {
  const isGateway = object.apiVersion.startsWith("gateway.networking.k8s.io/");
  const library = isGateway ? "@kubernetes-models/gateway-api" : "kubernetes-models";
  const models = await import(`${library}/${object.apiVersion}/${object.kind}`);
  /** @type {Set<string>} */
  const read = new Set();
  models[object.kind].prototype.validate.call(watched(object, "", read));
  const unknown = pathsOf(object, "").find((path) => !read.has(path));
  if (unknown !== undefined) {
    throw new Error(`${unknown} is not in the schema`);
  }
}

const objects = parseAllDocuments(readFileSync(0, "utf8")).map((document) => document.toJS());
const own = objects.filter((object) => !object.apiVersion.startsWith("dapr.io/"));
for (const object of own) {
  try {
    await validate(object);
  } catch (error) {
    console.error(`${object.kind} ${object.metadata.name}: ${error.message}`);
    process.exitCode = 1;
  }
}

console.log(`${own.length} Kubernetes objects were checked.`);
process.exitCode ||= own.length === 0 ? 1 : 0;
