openapi: 3.1.0
info:
  title: Shapes
  version: 1.0.0
  description: Schemas that are easy to validate in more than linear time.
paths:
  /unique-numbers:
    post:
      operationId: unique-numbers
      tags: [shapes]
      requestBody:
        content:
          application/json:
            schema: {type: array, uniqueItems: true, items: {type: number}}
      responses: {"204": {description: Valid.}}
  /unique-strings:
    post:
      operationId: unique-strings
      tags: [shapes]
      requestBody:
        content:
          application/json:
            schema: {type: array, uniqueItems: true, items: {type: string}}
      responses: {"204": {description: Valid.}}
  /unique-objects:
    post:
      operationId: unique-objects
      tags: [shapes]
      requestBody:
        content:
          application/json:
            schema: {type: array, uniqueItems: true, items: {type: object}}
      responses: {"204": {description: Valid.}}
  /unique-nested:
    post:
      operationId: unique-nested
      tags: [shapes]
      requestBody:
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Nest"}
      responses: {"204": {description: Valid.}}
  /map:
    post:
      operationId: keyed
      tags: [shapes]
      requestBody:
        content:
          application/json:
            schema: {type: object, additionalProperties: {type: integer}}
      responses: {"204": {description: Valid.}}
  /record:
    post:
      operationId: record
      tags: [shapes]
      requestBody:
        content:
          application/json:
            schema: {type: object, properties: {a: {type: integer}}}
      responses: {"204": {description: Valid.}}
  /one-of:
    post:
      operationId: one-of
      tags: [shapes]
      requestBody:
        content:
          application/json:
            schema: {type: array, items: {$ref: "#/components/schemas/Tree"}}
      responses: {"204": {description: Valid.}}
  /any-of:
    post:
      operationId: any-of
      tags: [shapes]
      requestBody:
        content:
          application/json:
            schema: {type: array, items: {$ref: "#/components/schemas/Blend"}}
      responses: {"204": {description: Valid.}}
  /pattern:
    post:
      operationId: pattern
      tags: [shapes]
      requestBody:
        content:
          application/json:
            schema: {type: string, pattern: "^(a+)+$"}
      responses: {"204": {description: Valid.}}
  /anything:
    post:
      operationId: anything
      tags: [shapes]
      requestBody:
        content:
          application/json:
            schema: {}
      responses: {"204": {description: Valid.}}
  /form:
    post:
      operationId: form
      tags: [shapes]
      requestBody:
        content:
          application/x-www-form-urlencoded:
            schema: {type: object, additionalProperties: {type: string}}
      responses: {"204": {description: Valid.}}
components:
  schemas:
    Nest:
      type: object
      properties:
        id: {type: integer}
        nests: {type: array, uniqueItems: true, items: {$ref: "#/components/schemas/Nest"}}
    # Only `mark`, which is sent last, tells the members apart, and each holds the union again.
    Tree:
      oneOf:
        - type: object
          properties:
            next: {$ref: "#/components/schemas/Tree"}
            mark: {type: integer, maximum: 0}
        - type: object
          properties:
            next: {$ref: "#/components/schemas/Tree"}
            mark: {type: integer, minimum: 1}
    # Both members match at every level.
    Blend:
      anyOf:
        - type: object
          properties:
            next: {$ref: "#/components/schemas/Blend"}
            mark: {type: integer}
        - type: object
          properties:
            next: {$ref: "#/components/schemas/Blend"}
            name: {type: string}
