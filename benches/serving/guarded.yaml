openapi: 3.1.0
info:
  title: Guarded shop
  version: 1.0.0
  description: The shop's GET, for those who have a token.
security:
  - token: []
paths:
  /products/{id}:
    $ref: "shop.yaml#/paths/~1products~1{id}"
components:
  securitySchemes:
    token: {type: http, scheme: bearer}
