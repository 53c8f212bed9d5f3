"use strict";

const folder = new URL(".", document.currentScript.src);
const root = new URL("../".repeat(Number(document.currentScript.dataset.depth)) || ".", folder);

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

// A document names where its API is deployed. A request from here should first of all come here.
function offerThisServer(spec) {
  const here = { url: root.href.replace(/\/$/, ""), description: "This server" };
  const isElsewhere = (server) => ![here.url, root.href, root.pathname, root.pathname.slice(0, -1)].includes(server.url);
  const items = Object.values(spec.paths ?? {}).flatMap((item) => [item, ...Object.values(item ?? {})]);
  for (const holder of [spec, ...items.filter((item) => Array.isArray(item?.servers))]) {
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
    plugins: [keepText],
    // By default the viewer has a public service check the document.
    validatorUrl: null,
    oauth2RedirectUrl: new URL("oauth2-redirect.html", folder).href,
  });
}

show().catch((error) => {
  document.getElementById("page").textContent = `The document cannot be shown: ${error.message}`;
});
