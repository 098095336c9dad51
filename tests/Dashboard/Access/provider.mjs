// An OpenID Connect provider for the sign-in tests, on a free port of loopback, which it prints.
// Arguments: the path of oidc-provider's index.js, the issuer, the client's secret, and its redirect address.
import { createServer } from "node:http";
import { pathToFileURL } from "node:url";

/** @type {string[]} */
const [library, issuer, secret, redirect] = process.argv.slice(2);
const { Provider } = await import(pathToFileURL(library).href);

/**
 * An account's name says what it has: "id_token:300:planners" has 300 groups in its ID token, the last "planners".
 * @param {string} account
 * @param {"id_token" | "userinfo"} use
 * @returns {Record<string, unknown>}
 */
function claimsOf(account, use) {
  const [place, count, group] = account.split(":");
  const others = Array.from({ length: Number(count) - 1 }, (_, i) => `cn=department-${i},ou=groups,dc=example`);
  return use === place ? { sub: account, groups: [...others, group], email_verified: true } : { sub: account };
}

const provider = new Provider(issuer, {
  clients: [{ client_id: "energymesh", client_secret: secret, redirect_uris: [redirect] }],
  claims: { openid: ["sub"], profile: ["email_verified"], groups: ["groups"] },
  conformIdTokenClaims: false,
  features: { devInteractions: { enabled: false } },
  findAccount: (/** @type {unknown} */ _, /** @type {string} */ accountId) => ({
    accountId,
    claims: (/** @type {"id_token" | "userinfo"} */ use) => claimsOf(accountId, use),
  }),
});

/**
 * Stands for the login form. A visit with ?account=NAME signs in and consents, and an empty name cancels.
 * @param {import("node:http").IncomingMessage} request
 * @param {import("node:http").ServerResponse} response
 * @returns {Promise<void>}
 */
async function interact(request, response) {
  const accountId = new URL(request.url ?? "", issuer).searchParams.get("account");
  if (accountId === null) {
    response.end("Who are you?");
  } else if (accountId === "") {
    await provider.interactionFinished(request, response, { error: "access_denied" });
  } else {
    const { params } = await provider.interactionDetails(request, response);
    const grant = new provider.Grant({ accountId, clientId: params.client_id });
    grant.addOIDCScope(params.scope);
    const result = { login: { accountId }, consent: { grantId: await grant.save() } };
    await provider.interactionFinished(request, response, result);
  }
}

const serve = provider.callback();
const server = createServer((request, response) =>
  request.url?.startsWith("/interaction/") ? interact(request, response) : serve(request, response));
server.listen(0, "127.0.0.1", () => console.log(`http://127.0.0.1:${server.address().port}`));
