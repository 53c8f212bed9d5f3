// Runs the documentation page without a browser, and prints the requests that it would send.
// Standard input holds the page's two scripts and the cases, as JSON.
"use strict";

const { viewer, page, cases } = JSON.parse(require("fs").readFileSync(0, "utf8"));
const loaded = { exports: {} };
new Function("module", "exports", "window", viewer)(loaded, loaded.exports, { location: { hash: "" } });

function show({ plugins }) {
  const { fn } = loaded.exports({ plugins, spec: {} }).getSystem();
  for (const { parameter, media, encoding, value } of cases) {
    const pathName = parameter?.in === "path" ? "/{v}" : "/";
    const operation = parameter
      ? { parameters: [{ name: "v", schema: { type: Array.isArray(value) ? "array" : "object" }, ...parameter }] }
      : { requestBody: { content: { [media]: { encoding: { v: encoding ?? undefined } } } } };
    const { url, headers, body } = fn.buildRequest({
      spec: { openapi: "3.1.0", paths: { [pathName]: { post: { operationId: "o", ...operation } } } },
      ...{ pathName, method: "post", operationId: "o", requestContentType: media },
      ...(parameter ? { parameters: { [`${parameter.in}.v`]: value } } : { requestBody: { v: value } }),
    });
    console.log(body instanceof FormData ? body.getAll("v").join(" and ") : (body ?? headers.v ?? url));
  }
}

const browser = {
  currentScript: { src: "http://localhost/docs/page.js", dataset: { depth: 1 } },
  getElementById: () => ({ set textContent(text) { console.log(text); } }),
};
const load = async () => ({ ok: true, json: async () => ({}) });
new Function("document", "fetch", "SwaggerUIBundle", page)(browser, load, show);
