"use strict";

const folder = new URL(".", document.currentScript.src);
const root = new URL("../".repeat(Number(document.currentScript.dataset.depth)) || ".", folder);
const basePath = document.currentScript.dataset.base ?? "";

// Markdown's code, its links in angle brackets, and the tags that only format text.
const HARMLESS = new RegExp(
  [
    /^ {0,3}(~{3,})[^]*?^ {0,3}\1/.source,
    /(`+)[^]*?\2/.source,
    /<(?:https?|mailto):[^\s<>]*>/.source,
    /<\/?(?:a|b|blockquote|br|code|d[dlt]|details|div|em|h[1-6r]|i|img|kbd|li|[ou]l|p|pre)(?:\s[^<>]*)?\/?>/.source,
    /<\/?(?:small|span|strong|su[bp]|summary|table|tbody|t[dhr]|thead|u)(?:\s[^<>]*)?\/?>/.source,
    "<",
  ].join("|"),
  "gim",
);

// The viewer's sanitizer would drop any other tag, such as `<script>` or `List<Pet>`. It is text.
const asText = (markdown) => markdown.replace(HARMLESS, (found) => (found === "<" ? "&lt;" : found));

const keepText = () => ({
  wrapComponents: {
    Markdown: (Markdown, { React }) => (props) =>
      React.createElement(Markdown, typeof props.source === "string" ? { ...props, source: asText(props.source) } : props),
  },
});

const SEPARATORS = { spaceDelimited: " ", pipeDelimited: "|" };

// The viewer holds an object as the JSON text that its reader has typed.
function parsed(value) {
  try {
    return typeof value === "string" ? JSON.parse(value) : value;
  } catch {
    return value;
  }
}

// A value as one text, where the viewer would join it by commas and the document says otherwise.
function joined(value, { style, explode, "x-delimiter": delimiter }) {
  const structure = parsed(value);
  const hasFile = [structure].flat().some((item) => item instanceof Blob);
  if (explode || hasFile || typeof structure !== "object" || structure === null) return undefined;
  const separator = delimiter ?? SEPARATORS[style];
  return separator && (Array.isArray(structure) ? structure : Object.entries(structure).flat()).join(separator);
}

function restyleParameter(parameter, request) {
  const key = `${parameter.in}.${parameter.name}`;
  const text = parameter.content ? undefined : joined(request.parameters[key], parameter);
  if (text !== undefined) {
    request.parameters[key] = text;
    parameter = { ...parameter, schema: { type: "string" } };
  }
  if (parameter.style !== "label" || parameter.explode) return parameter;
  // The viewer would put dots between the items too.
  request.pathName = request.pathName.replace(`{${parameter.name}}`, (variable) => `.${variable}`);
  return { ...parameter, style: "simple" };
}

function restyleForm(media, request) {
  const fields = parsed(request.requestBody);
  if (typeof fields !== "object" || fields === null || fields instanceof Blob) return media;
  const [body, encoding] = [{ ...fields }, { ...media.encoding }];
  for (const [name, value] of Object.entries(fields)) {
    const own = encoding[name] ?? {};
    const text = joined(value, own);
    const isList = Array.isArray(value) && value.every((item) => typeof item !== "object");
    if (text !== undefined) {
      body[name] = text;
    } else if (isList && !/json/i.test(own.contentType ?? "") && own.style === undefined) {
      // By default each item is a field of its own, and the viewer would send `tags=a,b`.
      encoding[name] = { explode: true, ...own };
    }
  }
  request.requestBody = body;
  return { ...media, encoding };
}

// Restates a request in terms for which the viewer sends what the document means.
function restyle(original) {
  const { spec, pathName, method, operationId, requestContentType: type } = original;
  const item = spec.paths?.[pathName];
  if (!item?.[method]) return original;
  const request = { ...original, parameters: { ...original.parameters } };
  const operation = { ...item[method], operationId };
  operation.parameters = operation.parameters?.map((parameter) => restyleParameter(parameter, request)) ?? [];
  const content = operation.requestBody?.content;
  if (content?.[type] && ["application/x-www-form-urlencoded", "multipart/form-data"].includes(type)) {
    operation.requestBody = { ...operation.requestBody, content: { [type]: restyleForm(content[type], request) } };
  }
  // The viewer has copied the path's parameters into the operation.
  const paths = { [request.pathName]: { servers: item.servers, [method]: operation } };
  return { ...request, spec: { ...spec, paths } };
}

const followStyles = () => ({
  afterLoad({ fn }) {
    const { buildRequest, execute } = fn;
    fn.buildRequest = (request) => buildRequest(restyle(request));
    fn.execute = (request) => execute(restyle(request));
  },
});

// A document names where its API is deployed. A request from here should first of all come here.
function offerThisServer(spec) {
  // Any other path on this host is one where the API is not, and would only answer 404.
  const isElsewhere = ({ url }) => /^([^/]*\/\/|\{)/.test(url) && !`${url}/`.startsWith(`${root.origin}/`);
  const items = Object.values(spec.paths ?? {}).flatMap((item) => [item, ...Object.values(item ?? {})]);
  for (const holder of [spec, ...items.filter((item) => Array.isArray(item?.servers))]) {
    // That is how the export marks an operation that is served outside the base path.
    const isOutside = holder !== spec && holder.servers.length === 1 && holder.servers[0].url === "/";
    const here = { url: root.href.replace(/\/$/, "") + (isOutside ? "" : basePath), description: "This server" };
    holder.servers = [here, ...(holder.servers ?? []).filter(isElsewhere)];
  }
}

async function show() {
  const response = await fetch(new URL("openapi.json", folder));
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  const spec = await response.json();
  document.title = spec.info?.title ?? document.title;
  offerThisServer(spec);
  SwaggerUIBundle({
    spec,
    dom_id: "#page",
    deepLinking: true,
    plugins: [keepText, followStyles],
    // By default the viewer has a public service check the document.
    validatorUrl: null,
    oauth2RedirectUrl: new URL("oauth2-redirect.html", folder).href,
  });
}

show().catch((error) => {
  document.getElementById("page").textContent = `The document cannot be shown: ${error.message}`;
});
