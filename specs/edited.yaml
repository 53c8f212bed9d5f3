# The tests edit the code of this document, as `tests/edits.yaml` says, and hold the export to the result.
openapi: 3.1.0
info: {title: Edited, version: '1'}
paths:
  /search:
    get:
      operationId: search
      summary: '*Finds* [things]'
      security: [{key: []}]
      parameters:
        - {name: term, in: query, example: tea, schema: {type: string}}
        - {name: Accept, in: header, schema: {type: string}}
        - {name: page, in: query, example: 7, required: false, schema: {type: integer}}
        - {name: size, in: query, example: 50, schema: {type: integer, maximum: 99}}
        - {name: old, in: query, example: gone, schema: {type: string}}
      responses:
        '204': {description: Found}
  /shelves:
    parameters:
      - {name: room, in: query, required: true, schema: {type: string}}
      - $ref: '#/components/parameters/Floor'
    get:
      operationId: listShelves
      security: [{token: []}]
      responses: {'204': {description: Listed}}
    delete:
      operationId: clearShelves
      responses: {'204': {description: Cleared}}
  /models:
    post:
      operationId: take
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: '#/components/schemas/All'}
      responses: {'204': {description: Taken}}
components:
  parameters:
    Floor: {name: floor, in: query, schema: {type: integer, maximum: 3}}
  securitySchemes:
    key: {type: apiKey, in: header, name: Old-Key, description: From the desk.}
    token: {type: http, scheme: bearer, bearerFormat: JWT}
  schemas:
    All:
      type: object
      properties:
        added: {$ref: '#/components/schemas/Added'}
        renamed: {$ref: '#/components/schemas/Renamed'}
        loosened: {$ref: '#/components/schemas/Loosened'}
        orphan: {$ref: '#/components/schemas/Orphan'}
        plain: {$ref: '#/components/schemas/Plain'}
        level: {$ref: '#/components/schemas/Level'}
        colour: {$ref: '#/components/schemas/Colour'}
        choice: {$ref: '#/components/schemas/Choice'}
        merged: {$ref: '#/components/schemas/Merged'}
        animal: {$ref: '#/components/schemas/Animal'}
    Base:
      type: object
      required: [id]
      properties:
        id: {type: string, maxLength: 2}
    Added:
      allOf:
        - $ref: '#/components/schemas/Base'
        - properties:
            count: {type: integer, maximum: 5, examples: [3]}
    Renamed:
      allOf:
        - $ref: '#/components/schemas/Base'
        - required: [before, needed]
          properties:
            before: {type: integer}
            needed: {type: boolean}
    Loosened:
      allOf:
        - $ref: '#/components/schemas/Base'
        - properties:
            rank: {type: integer, examples: [1]}
    Parent:
      type: object
      properties:
        code: {type: string, maxLength: 3}
    Orphan:
      allOf:
        - $ref: '#/components/schemas/Parent'
        - properties:
            age: {type: boolean}
    Plain:
      type: object
      additionalProperties: true
      properties:
        wide: {type: integer, examples: [1]}
        number: {type: integer, examples: [2]}
        dropped: {type: integer, x-unit: metres}
        word:
          anyOf: [{type: string, maxLength: 4, examples: [abc]}, {type: 'null'}]
        fixed: {type: string, const: one}
    Level:
      oneOf:
        - {const: low, description: Hardly.}
        - {const: high, description: Very.}
    Colour: {type: string, enum: [red, green], x-enum-varnames: [Stop, Go]}
    Choice:
      oneOf:
        - {type: string, maxLength: 6, examples: [text]}
        - {type: integer, examples: [1]}
    Merged:
      type: object
      required: [tag]
      properties:
        tag: {type: string, maxLength: 7}
      oneOf:
        - {required: [left], properties: {left: {type: boolean}}}
        - {required: [right], properties: {right: {type: boolean}}}
    Animal:
      type: object
      required: [kind]
      discriminator: {propertyName: kind}
      properties:
        kind: {type: string}
    Cat:
      allOf:
        - $ref: '#/components/schemas/Animal'
        - properties:
            lives: {type: integer, maximum: 9}
