# Every option and keyword that a model can have. `POST /check` takes one of each as a property.
openapi: 3.2.0
info: {title: Models, version: '1'}
paths:
  /check:
    post:
      operationId: check
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: '#/components/schemas/Sample'}}
      responses:
        '200':
          description: The same.
          content:
            application/json: {schema: {$ref: '#/components/schemas/Sample'}}
  /parcels:
    post:
      operationId: addParcel
      requestBody:
        required: true
        content:
          application/xml: {schema: {$ref: '#/components/schemas/Parcel'}}
      responses:
        '200':
          description: The same.
          content:
            application/xml: {schema: {$ref: '#/components/schemas/Parcel'}}
components:
  schemas:
    Sample:
      type: object
      properties:
        step: {type: integer, minimum: 0, exclusiveMaximum: 10, multipleOf: 2}
        ratio: {type: number, exclusiveMinimum: 0, maximum: 1, default: 0.5}
        word: {type: string, minLength: 2, maxLength: 3, pattern: '^(?!ab)a'}
        mail: {type: string, format: email, deprecated: true}
        small: {type: integer, format: int32}
        unsigned: {type: integer, format: uint32}
        large: {type: integer, format: uint64}
        huge: {type: integer, maximum: 1.0e+30}
        flag: {type: boolean}
        bytes: {type: string, format: byte}
        day: {type: string, format: date}
        time: {type: string, format: date-time}
        uuid: {type: string, format: uuid}
        nothing: {type: 'null'}
        never: false
        any: {}
        list: {type: array, items: {type: integer, minimum: 1}, minItems: 1, maxItems: 2, uniqueItems: true}
        map:
          type: object
          additionalProperties: {type: integer, minimum: 1}
          propertyNames: {enum: [a, b, c]}
          minProperties: 1
          maxProperties: 2
        loose: {properties: {a: {type: integer}}}
        other: {type: string, not: {const: this}}
        present: {$ref: '#/components/schemas/Present'}
        closed: {$ref: '#/components/schemas/closed-box'}
        patterns: {$ref: '#/components/schemas/Patterns'}
        contact: {$ref: '#/components/schemas/Contact'}
        single: {$ref: '#/components/schemas/Single'}
        level: {$ref: '#/components/schemas/Level'}
        overlap: {$ref: '#/components/schemas/Overlap'}
        either: {$ref: '#/components/schemas/Either'}
        pet: {$ref: '#/components/schemas/Pet'}
        holiday: {$ref: '#/components/schemas/Holiday'}
        alias: {$ref: '#/components/schemas/Alias'}
        foreign: {$ref: '#/components/schemas/Foreign'}
        casings: {$ref: '#/components/schemas/Casings'}
    Present:
      type: [object, 'null']
      required: [value, anything]
      properties:
        value: {type: [integer, 'null']}
        anything: {type: [boolean, integer, number, string, array, object]}
    closed-box:
      type: object
      x-colour: brown
      properties: {a: {type: integer}}
      additionalProperties: false
    Head: {type: string, x-colour: white}
    Patterns:
      type: object
      patternProperties: {'^n': {type: integer}}
      additionalProperties: {type: boolean}
    Contact:
      type: object
      properties: {mail: {type: string}, phone: {type: string}, day: {type: boolean}, night: {type: boolean}}
      dependentRequired: {night: [phone]}
      oneOf: [{required: [mail]}, {required: [phone]}]
      anyOf: [{required: [day]}, {required: [night]}]
    Single: {type: array, prefixItems: [{type: integer}], minItems: 1, items: false}
    Level: {enum: [1, high, true]}
    Overlap:
      anyOf:
        - {type: object, required: [a], properties: {a: {type: integer}}}
        - {type: object, required: [b], properties: {b: {type: string}}}
    Either:
      anyOf: [{type: string, maxLength: 2}, {type: string, format: uuid}, {type: integer, minimum: 1}]
    Pet:
      type: object
      required: [kind]
      properties: {kind: {type: string}}
      discriminator: {propertyName: kind, mapping: {cat: Cat, kitten: Cat}}
    Cat:
      allOf:
        - $ref: '#/components/schemas/Pet'
        - {required: [lives], properties: {lives: {type: integer}}}
    Date: {type: object, properties: {year: {type: integer}}}
    Holiday: {oneOf: [{$ref: '#/components/schemas/Date'}, {type: 'null'}]}
    Alias: {$ref: '#/components/schemas/Level'}
    Foreign: {type: integer, minimum: 0, maximum: 255}
    Casings:
      type: object
      properties:
        PascalOne: {enum: [snake_one, snake_two]}
        PascalTwo: {enum: [SCREAMING_ONE, SCREAMING_TWO]}
        PascalThree: {enum: [kebab-one, kebab-two]}
        PascalFour: {enum: [camelOne, camelTwo]}
        PascalFive:
          enum: [lowerone, lowertwo]
          x-enum-varnames: [LowerOne, LowerTwo]
        PascalSix:
          enum: [UPPERONE, UPPERTWO]
          x-enum-varnames: [UpperOne, UpperTwo]
    Parcel:
      type: object
      xml: {name: parcel, namespace: 'urn:post', prefix: p}
      properties:
        id: {type: integer, xml: {attribute: true}}
        weight: {type: integer, xml: {nodeType: attribute}}
        stamps: {type: array, xml: {wrapped: true}, items: {type: string, xml: {name: stamp}}}
