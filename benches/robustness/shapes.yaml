openapi: 3.1.0
info:
  title: Shapes
  version: 1.0.0
  description: Schemas for which a body can easily cost far more than its size.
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
  /password:
    post:
      operationId: password
      tags: [shapes]
      requestBody:
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Password"}
      responses: {"204": {description: Valid.}}
  /passwords:
    post:
      operationId: passwords
      tags: [shapes]
      requestBody:
        content:
          application/json:
            schema: {type: array, items: {$ref: "#/components/schemas/Password"}}
      responses: {"204": {description: Valid.}}
  /repeat:
    post:
      operationId: repeat
      tags: [shapes]
      requestBody:
        content:
          application/json:
            schema: {type: string, pattern: "^(a*)*\\1b$"}
      responses: {"204": {description: Valid.}}
  /states:
    post:
      operationId: states
      tags: [shapes]
      requestBody:
        content:
          application/json:
            schema: {type: string, pattern: "[ab]*a[ab]{40}c"}
      responses: {"204": {description: Valid.}}
  /sparse:
    post:
      operationId: sparse
      tags: [shapes]
      requestBody:
        content:
          application/json:
            schema: {type: array, items: {$ref: "#/components/schemas/Sparse"}}
      responses: {"204": {description: Valid.}}
  /sealed:
    post:
      operationId: sealed
      tags: [shapes]
      requestBody:
        content:
          application/json:
            schema: {type: array, items: {$ref: "#/components/schemas/Sealed"}}
      responses: {"204": {description: Valid.}}
  /conditional:
    post:
      operationId: conditional
      tags: [shapes]
      requestBody:
        content:
          application/json:
            schema: {type: array, items: {$ref: "#/components/schemas/Conditional"}}
      responses: {"204": {description: Valid.}}
  /multiples:
    post:
      operationId: multiples
      tags: [shapes]
      requestBody:
        content:
          application/json:
            schema: {type: array, items: {type: number, multipleOf: 7}}
      responses: {"204": {description: Valid.}}
  /orders:
    post:
      operationId: orders
      tags: [shapes]
      requestBody:
        content:
          application/json:
            schema: {type: array, items: {$ref: "#/components/schemas/Order"}}
      responses: {"204": {description: Valid.}}
  /attempts:
    post:
      operationId: attempts
      tags: [shapes]
      requestBody:
        content:
          application/json:
            schema: {type: array, items: {$ref: "#/components/schemas/Attempt"}}
      responses: {"204": {description: Valid.}}
  /xml:
    post:
      operationId: xml
      tags: [shapes]
      requestBody:
        content:
          application/xml:
            schema: {$ref: "#/components/schemas/Note"}
      responses: {"204": {description: Valid.}}
  /brackets:
    post:
      operationId: brackets
      tags: [shapes]
      requestBody:
        content:
          application/x-www-form-urlencoded:
            schema: {type: object, additionalProperties: true}
      responses: {"204": {description: Valid.}}
  /joined:
    post:
      operationId: joined
      tags: [shapes]
      requestBody:
        content:
          application/x-www-form-urlencoded:
            schema: {type: object, properties: {tags: {type: array, items: {type: string}}}}
            encoding: {tags: {explode: false}}
      responses: {"204": {description: Valid.}}
  /parts:
    post:
      operationId: parts
      tags: [shapes]
      requestBody:
        content:
          multipart/form-data:
            schema: {type: object, additionalProperties: true}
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
    Password: {type: string, pattern: '(?=.*[A-Z])(?=.*\d).{8,}'}
    # An empty object is three bytes of a list, and a hundred fields in memory.
    Sparse:
      type: object
      properties: {
        p0: &text {type: string},
        p1: *text, p2: *text, p3: *text, p4: *text, p5: *text, p6: *text, p7: *text,
        p8: *text, p9: *text, p10: *text, p11: *text, p12: *text, p13: *text, p14: *text, p15: *text,
        p16: *text, p17: *text, p18: *text, p19: *text, p20: *text, p21: *text, p22: *text, p23: *text,
        p24: *text, p25: *text, p26: *text, p27: *text, p28: *text, p29: *text, p30: *text, p31: *text,
        p32: *text, p33: *text, p34: *text, p35: *text, p36: *text, p37: *text, p38: *text, p39: *text,
        p40: *text, p41: *text, p42: *text, p43: *text, p44: *text, p45: *text, p46: *text, p47: *text,
        p48: *text, p49: *text, p50: *text, p51: *text, p52: *text, p53: *text, p54: *text, p55: *text,
        p56: *text, p57: *text, p58: *text, p59: *text, p60: *text, p61: *text, p62: *text, p63: *text,
        p64: *text, p65: *text, p66: *text, p67: *text, p68: *text, p69: *text, p70: *text, p71: *text,
        p72: *text, p73: *text, p74: *text, p75: *text, p76: *text, p77: *text, p78: *text, p79: *text,
        p80: *text, p81: *text, p82: *text, p83: *text, p84: *text, p85: *text, p86: *text, p87: *text,
        p88: *text, p89: *text, p90: *text, p91: *text, p92: *text, p93: *text, p94: *text, p95: *text,
        p96: *text, p97: *text, p98: *text, p99: *text,
      }
    # To know what is evaluated, both members must be followed at every level.
    Sealed:
      type: object
      if: {properties: {next: {$ref: "#/components/schemas/Sealed"}}}
      then: {properties: {next: {$ref: "#/components/schemas/Sealed"}, mark: {type: integer}}}
      unevaluatedProperties: false
    Conditional:
      type: object
      properties:
        mark: {type: integer}
        next: {$ref: "#/components/schemas/Conditional"}
      if: {properties: {mark: {const: 1}}}
      then: {required: [mark]}
    # Each member but the last reads the whole list before it fails.
    Attempt:
      oneOf:
        - {type: array, items: {}, minItems: 100000000}
        - {type: array, items: {type: string}, minItems: 100000000}
        - {type: array, items: {type: object}, minItems: 100000000}
        - {type: array, items: {$ref: "#/components/schemas/Attempt"}, minItems: 100000000}
        - {type: array, items: {$ref: "#/components/schemas/Attempt"}, minItems: 100000001}
        - {type: array, items: {}, maxItems: 99999999}
    # What real bodies are like, and must pass at any size.
    Order:
      type: object
      required: [id, lines]
      properties:
        id: {type: string, pattern: '^[A-Z]{2}-\d+$'}
        lines:
          type: array
          items:
            oneOf:
              - {type: object, required: [sku], properties: {sku: {type: string}, count: {type: integer}}}
              - {type: object, required: [text], properties: {text: {type: string}}}
        country: {type: string}
        state: {type: string}
      if: {properties: {country: {const: US}}}
      then: {required: [state]}
    Note:
      type: object
      properties:
        text: {type: string}
        item: {type: array, items: {type: string}}
