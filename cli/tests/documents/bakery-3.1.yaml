openapi: 3.1.0
info: {title: Bakery, version: "1"}
tags: [{name: orders}, {name: ovens}]
security: [{token: []}]
paths:
  /orders:
    get:
      operationId: listOrders
      tags: [orders]
      parameters:
        - {name: limit, in: query, schema: {type: integer, maximum: 100, default: 20}}
        - {name: filter, in: query, style: deepObject, schema: {type: object, additionalProperties: {type: string}}}
        - {name: session, in: cookie, schema: {type: string, format: uuid}}
      responses:
        "200":
          description: The orders
          headers:
            X-Next: {schema: {type: string}}
          content:
            application/json:
              schema: {type: array, items: {$ref: "#/components/schemas/Order"}}
            application/jsonl:
              schema: {$ref: "#/components/schemas/Order"}
        default: {$ref: "#/components/responses/Problem"}
    post:
      operationId: placeOrder
      tags: [orders]
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Order"}
          multipart/form-data:
            schema: {type: object, properties: {photo: {type: string, format: binary}}}
            encoding: {photo: {contentType: image/png}}
      callbacks:
        ready:
          "{$request.body#/notify}":
            post: {operationId: orderReady, responses: {"204": {description: Heard}}}
      responses:
        "201": {description: Placed}
        4XX: {$ref: "#/components/responses/Problem"}
  /ovens/{id}:
    parameters: [{$ref: "#/components/parameters/id"}]
    get:
      operationId: getOven
      tags: [ovens]
      security: [{}, {key: []}]
      responses:
        "200":
          description: The oven
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Oven"}
webhooks:
  cooled:
    post: {operationId: ovenCooled, tags: [ovens], responses: {"204": {description: Heard}}}
components:
  securitySchemes:
    token: {type: http, scheme: bearer}
    key: {type: apiKey, in: header, name: X-Key}
  parameters:
    id: {name: id, in: path, required: true, schema: {type: integer, format: int32}}
  responses:
    Problem:
      description: A problem
      content:
        text/plain: {schema: {type: string}}
  schemas:
    Order:
      type: object
      required: [id, goods]
      additionalProperties: false
      properties:
        id: {type: string, format: uuid, readOnly: true}
        goods: {type: array, minItems: 1, uniqueItems: true, items: {$ref: "#/components/schemas/Good"}}
        due: {type: [string, "null"], format: date-time}
        notify: {anyOf: [{type: string, pattern: "^https:"}, {const: false}]}
        repeats: {$ref: "#/components/schemas/Order"}
    Good:
      type: object
      required: [kind]
      discriminator: {propertyName: kind}
      properties:
        kind: {type: string}
    Loaf:
      allOf:
        - $ref: "#/components/schemas/Good"
        - properties: {flour: {enum: [rye, wheat]}, grams: {type: number, exclusiveMinimum: 0, multipleOf: 0.5}}
    Oven:
      oneOf:
        - {title: Wood, type: object, required: [logs], properties: {logs: {type: integer}}}
        - {type: array, prefixItems: [{type: integer}, {type: string}], items: false}
        - {type: string, not: {const: cold}}
