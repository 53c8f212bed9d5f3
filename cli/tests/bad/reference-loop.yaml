openapi: 3.1.0
info: {title: Shop, version: "1"}
components:
  schemas:
    Hen: {$ref: "#/components/schemas/Egg"}
    Egg: {$ref: "#/components/schemas/Hen"}
