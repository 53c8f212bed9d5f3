# Every option that a controller, an operation, a binding, a response and a security scheme can have.
openapi: 3.2.0
info: {title: Operations, version: '1'}
paths:
  /styles/{label}/{matrix}/{simple}:
    get:
      operationId: styles
      tags: [parameters]
      parameters:
        - {name: label, in: path, required: true, style: label, schema: &numbers {type: array, items: {type: integer}}}
        - {name: matrix, in: path, required: true, style: matrix, explode: true, schema: *numbers}
        - {name: simple, in: path, required: true, style: simple, schema: *numbers}
        - {name: form, in: query, style: form, explode: false, schema: *numbers}
        - {name: spaces, in: query, style: spaceDelimited, explode: false, schema: *numbers}
        - {name: pipes, in: query, style: pipeDelimited, explode: false, schema: *numbers}
        - {name: tabs, in: query, explode: false, x-delimiter: "\t", schema: *numbers}
        - {name: empty, in: query, allowEmptyValue: true, schema: {type: string}}
        - {name: url, in: query, allowReserved: true, schema: {type: string}}
        - {name: crumb, in: cookie, style: cookie, schema: {type: string}}
      responses: &done {'204': {description: Done.}}
  /json:
    get:
      operationId: json
      tags: [parameters]
      parameters:
        - name: $limit
          in: query
          required: true
          content: {application/json: {schema: {type: [integer, 'null'], maximum: 9}}}
      responses: *done
  /search:
    get:
      operationId: Search.All
      tags: [parameters]
      parameters:
        - name: all
          in: querystring
          content: {application/x-www-form-urlencoded: &form {
            schema: {$ref: '#/components/schemas/Ids'}, encoding: {ids: {explode: false}}}}
      responses: *done
  /rpc#start:
    post:
      operationId: start
      tags: [choices]
      parameters: [{name: X-Action, in: header, required: true, schema: {const: start}}]
      responses: *done
  /rpc#stop:
    post:
      operationId: stop
      tags: [choices]
      parameters: [{name: action, in: query, required: true, schema: {const: stop}}]
      responses: *done
  /cache:
    additionalOperations:
      M-SEARCH: {tags: [choices], responses: *done}
  /form:
    post:
      operationId: form
      tags: [bodies]
      requestBody: {content: {application/x-www-form-urlencoded: *form}}
      responses:
        '200': {description: The same., content: {application/x-www-form-urlencoded: *form}}
  /number:
    post:
      operationId: number
      tags: [bodies]
      requestBody:
        required: true
        content: {application/json: {schema: {type: [integer, 'null'], minimum: 1}}}
      responses:
        '200':
          description: The same.
          headers:
            X-Digits: {required: true, explode: true, schema: *numbers}
            X-Json: {required: true, content: {application/json: {schema: {type: [integer, 'null']}}}}
          content: {application/json: {schema: {type: [integer, 'null'], maximum: 99}}}
  /several:
    post:
      operationId: several
      tags: [bodies]
      requestBody:
        required: true
        content:
          application/x-www-form-urlencoded: *form
          text/plain; charset=iso-8859-1: {schema: {type: string, maxLength: 4}}
          multipart/form-data:
            schema: {type: object, required: [file], properties: {file: {type: string, format: binary}}}
            encoding: {file: {contentType: text/csv}}
          application/jsonl: {itemSchema: {type: integer}}
      responses:
        '200': {description: What came., content: {text/plain: {schema: {type: string}}}}
  /ticks:
    get:
      operationId: ticks
      tags: [bodies]
      responses:
        '200': {description: Ticks., content: {text/event-stream: {}}}
        5XX: {description: Broken.}
  /vault:
    get:
      operationId: lookIn
      tags: [vault]
      security: &usual [{basic: []}, {digest: []}, {token: [read]}, {tls: []}]
      responses: &who
        '200': {description: The caller., content: {text/plain: {schema: {type: string}}}}
    put: {operationId: fillUp, tags: [vault], security: *usual, responses: *who}
    post: {operationId: lock, tags: [vault], security: *usual, responses: *who}
    delete: {operationId: empty, tags: [vault], security: [{inQuery: [], inCookie: []}], responses: *who}
    patch: {operationId: knock, tags: [vault], responses: *who}
components:
  schemas:
    Ids: {type: object, required: [ids], properties: {ids: *numbers}}
  securitySchemes:
    basic: {type: http, scheme: basic}
    digest: {type: http, scheme: Digest}
    token: {type: http, scheme: bearer}
    tls: {type: mutualTLS}
    inQuery: {type: apiKey, in: query, name: key}
    inCookie: {type: apiKey, in: cookie, name: session}
