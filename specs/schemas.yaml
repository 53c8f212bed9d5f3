# The tests give each schema an operation, and compare its verdicts with the `jsonschema` crate's.
# None has what the wire treats differently by design: formats, discriminators, one-way properties.
Bounds: {type: integer, minimum: -1, exclusiveMaximum: 5, multipleOf: 2}
Decimal: {type: number, exclusiveMinimum: 0, maximum: 10, multipleOf: 0.5}
Text: {type: string, minLength: 1, maxLength: 2, pattern: '^[a-zé😀]'}
LookAhead: {type: string, pattern: '^(?!ab)a'}
Untyped: {minimum: 2, maxLength: 1, minItems: 1, maxProperties: 1}
TypeList: {type: [integer, string, 'null'], minimum: 1, maxLength: 1}
MixedEnum: {enum: [1, a, true, null, [1], {a: 1}]}
NarrowedEnum: {allOf: [{enum: [a, b, ab, 1]}, {type: string, maxLength: 1}]}
DescribedConstants: {oneOf: [{const: 1, title: One}, {const: a}, {enum: [b, null]}]}
UniqueList: {type: array, items: {type: [integer, array, object]}, uniqueItems: true, maxItems: 3}
Tuple: {type: array, prefixItems: [{type: integer}, {type: [string, 'null']}], items: {type: boolean}, minItems: 1}
MergedTuples: {allOf: [{prefixItems: [{minimum: 1}]}, {items: {type: integer}}, {prefixItems: [true, {maximum: 2}]}]}
Contains: {type: array, contains: {type: string}, maxContains: 1}
Record:
  type: object
  required: [a]
  properties: {a: {type: [integer, 'null']}, b: {type: string}, c: {type: [boolean, 'null']}}
Closed: {type: object, properties: {a: {type: integer}, b: false}, additionalProperties: false}
Dictionary: {type: object, additionalProperties: {type: integer, minimum: 1}, propertyNames: {maxLength: 1}, minProperties: 1}
Patterns:
  type: object
  properties: {a: {type: integer}}
  patternProperties: {'^a': {minimum: 2}, 'b$': {type: [integer, string]}}
  additionalProperties: {type: boolean}
OnePattern: {type: object, patternProperties: {'^a': {type: string}}, additionalProperties: false}
LooseRecord: {properties: {a: {items: {type: integer}}}, required: [a]}
Dependent: {type: object, dependentRequired: {a: [b]}, dependentSchemas: {c: {properties: {a: {type: string}}}}}
EitherKey:
  type: object
  properties: {a: {type: integer}, b: {type: string}}
  oneOf: [{required: [a]}, {required: [b]}]
  anyOf: [{required: [a, c]}, {required: [b]}]
Merged:
  allOf:
    - $ref: '#/components/schemas/Record'
    - {properties: {a: {minimum: 1}, b: {enum: [a, b]}}, required: [b]}
MergedWithMap: {allOf: [{$ref: '#/components/schemas/Dictionary'}, {properties: {a: {maximum: 2}}}]}
BesideReference: {$ref: '#/components/schemas/Bounds', minimum: 2, multipleOf: 4}
ExactlyOne: {oneOf: [{type: integer}, {type: number, minimum: 2}, {type: [string, 'null']}, {type: ['null', boolean]}]}
ExactlyOneLoose: {oneOf: [{properties: {a: {type: integer}}}, {required: [b]}, {type: string}]}
ExactlyOneWithAnything: {oneOf: [{}, {type: [integer, 'null']}]}
Overlapping:
  anyOf:
    - {type: object, required: [a], properties: {a: {type: integer}}}
    - {type: object, required: [b], properties: {b: {type: string}}}
    - {type: array, items: {type: string}}
Tagged:
  type: object
  required: [c]
  properties: {c: {type: [integer, boolean]}}
  oneOf:
    - {required: [a], properties: {a: {const: a}, b: {type: integer}}}
    - {required: [a], properties: {a: {const: b}, b: {type: string}}}
TwoChoices:
  allOf:
    - oneOf: [{type: string}, {type: integer, minimum: 2}, {type: 'null'}]
    - anyOf: [{type: string, minLength: 2}, {type: number, maximum: 4}]
Nullable: {anyOf: [{$ref: '#/components/schemas/Closed'}, {type: 'null'}]}
Negation: {not: {anyOf: [{type: 'null'}, {type: object, required: [a]}]}}
NegatedMember: {type: [object, 'null'], properties: {a: {type: [string, 'null'], not: {enum: [a, null]}}}}
Conditional:
  type: object
  if: {properties: {a: {const: 1}}, required: [a]}
  then: {required: [b], properties: {b: {type: string}}}
  else: {maxProperties: 1}
Sealed: {type: object, allOf: [{properties: {a: true}}], properties: {b: {type: integer}}, unevaluatedProperties: false}
SealedChoice:
  type: object
  anyOf: [{required: [a], properties: {a: {type: integer}}}, {required: [b], properties: {b: {type: string}}}]
  unevaluatedProperties: false
Tree:
  oneOf:
    - {type: integer}
    - {type: array, items: {$ref: '#/components/schemas/Tree'}}
    - {type: object, required: [a], properties: {a: {$ref: '#/components/schemas/Tree'}}}
Nest:
  $ref: '#/components/schemas/Nest/$defs/list'
  $defs:
    list: {type: array, maxItems: 2, items: {$ref: '#/components/schemas/Nest/$defs/list'}}
