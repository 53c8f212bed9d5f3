openapi: 3.1.0
info: {title: Shop, version: "1"}
x-logo: {$ref: logo.yaml}
components:
  schemas:
    Id: {type: integer}
    Key: {$ref: "#components/schemas/Id"}
