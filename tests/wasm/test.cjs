// Usage: node test.cjs MODULE.js
const assert = require("node:assert/strict");
const { once } = require("node:events");
const http = require("node:http");
const { gzipSync } = require("node:zlib");

async function serve(handle) {
  const server = http.createServer(handle).listen(0, "127.0.0.1");
  await once(server, "listening");
  return `http://127.0.0.1:${server.address().port}`;
}

async function main() {
  const json = { "content-type": "application/json" };
  const other = await serve((request, response) =>
    response.writeHead(200, { "content-type": "text/plain" }).end(`${request.url} ${request.headers["x-key"]}`),
  );
  let isBusy = true;
  const shop = await serve((request, response) => {
    switch (request.url) {
      case "/pets/1":
        if (isBusy) return (isBusy = false), response.writeHead(503).end();
        response.writeHead(200, { ...json, "content-encoding": "gzip" });
        return response.end(gzipSync(JSON.stringify({ name: request.headers.authorization })));
      case "/pets":
        return request.pipe(response.writeHead(201, { ...json, location: "/pets/3" }));
      case "/pets?limit=20":
        return response.writeHead(200, { ...json, link: "</more>; rel=next" }).end('[{"name": "a"}]');
      case "/more":
        return response.writeHead(200, json).end('[{"name": "b"}]');
      case "/events":
        // The stream never ends.
        return response.writeHead(200, { "content-type": "application/jsonl" }).write('{"type": "new"}\n');
      case "/v2/notes/a?key=key":
        return response.writeHead(307, { location: `${other}/note` }).end();
    }
  });
  const lines = await require(process.argv[2]).calls(shop);
  const event = 'Some(Unknown(Object {"type": String("new")}))';
  assert.deepEqual(lines, ["Bearer token", "Tom", "2", event, "/note undefined", "Some(Timeout)"]);
  console.log(`wasm: ${lines.length} calls hold under Node.js ${process.version}`);
  process.exit(0);
}

main();
