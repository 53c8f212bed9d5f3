openapi: 3.0.3
info: {title: Sloppy, version: '1'}
paths: {}
components:
  schemas:
    Pet:
      type: object
      required: [nmae]
      properties:
        name: {type: strng, required: true}
        age: {type: integer, default: '3'}
        code: {type: string, enum: [1, 2]}
        mood: {type: string, nullable: true, enum: [calm]}
        tag: {type: string, pattern: '(unclosed'}
        word: {type: string, pattern: '\A\p{Alpha}+\z'}
        both: {allOf: [{type: string}, {type: integer}]}
    Choice:
      oneOf: [{$ref: '#/components/schemas/Pet'}, {type: object}]
      discriminator: {propertyName: name, mapping: {cat: Cat}}
