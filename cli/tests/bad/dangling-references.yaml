openapi: 3.1.0
info: {title: Shop, version: "1"}
components:
  schemas:
    Pet:
      properties:
        owner:
          $ref: "#/components/schemas/Ownr"
        home: {$ref: "parts/house.yaml"}
        price: {$ref: "https://example.com/money.yaml"}
        name: {$ref: "#/info/title"}
    Owner: {type: object}
