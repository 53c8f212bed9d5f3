swagger: "2.0"
info: {title: Library, version: "1"}
host: library.example.com
basePath: /v1
schemes: [https, http]
consumes: [application/json]
produces: [application/json]
securityDefinitions:
  desk: {type: basic}
  key: {type: apiKey, in: header, name: X-Key}
  oauth: {type: oauth2, flow: application, tokenUrl: "https://example.com/token", scopes: {lend: Lend books}}
security: [{key: []}]
parameters:
  id: {name: id, in: path, required: true, type: integer, minimum: 1}
  book: {name: book, in: body, required: true, schema: {$ref: "#/definitions/Book"}}
  caption: {name: caption, in: formData, type: string, maxLength: 80}
responses:
  Missing: {description: No such book, schema: {$ref: "#/definitions/Problem"}}
paths:
  /books:
    get:
      operationId: listBooks
      parameters:
        - {name: csv, in: query, type: array, items: {type: string}}
        - {name: multi, in: query, type: array, items: {type: string}, collectionFormat: multi}
        - {name: ssv, in: query, type: array, items: {type: string}, collectionFormat: ssv}
        - {name: pipes, in: query, type: array, items: {type: string}, collectionFormat: pipes}
        - {name: tsv, in: query, type: array, items: {type: string}, collectionFormat: tsv}
        - {name: X-Shelves, in: header, type: array, items: {type: integer}, collectionFormat: pipes}
      responses:
        200:
          description: The books
          headers:
            X-Total: {type: integer, description: How many there are}
          schema: {type: array, items: {$ref: "#/definitions/Book"}}
          examples:
            application/json: []
    post:
      operationId: addBook
      security: [{oauth: [lend]}, {desk: []}]
      parameters: [{$ref: "#/parameters/book"}]
      responses:
        201: {description: Added, schema: {$ref: "#/paths/~1books/get/responses/200/schema/items"}}
  /books/{id}/cover:
    parameters: [{$ref: "#/parameters/id"}]
    get:
      operationId: getCover
      produces: [image/png]
      responses:
        200: {description: The cover, schema: {type: file}}
    put:
      operationId: setCover
      parameters:
        - {name: image, in: formData, type: file, required: true}
        - $ref: "#/parameters/caption"
      responses:
        204: {description: Stored}
        404: {$ref: "#/responses/Missing"}
definitions:
  Book:
    type: object
    discriminator: kind
    required: [kind]
    properties:
      kind: {type: string}
      subtitle: {type: string, x-nullable: true}
      sequel: {$ref: "#/definitions/Book", x-nullable: true}
  Atlas:
    x-discriminator-value: atlas
    allOf:
      - $ref: "#/definitions/Book"
      - {type: object, properties: {scale: {type: integer}}}
  Problem:
    type: object
    properties:
      detail: {type: string}
