openapi: 3.1.0
info:
  title: Shop
  version: 1.0.0
  description: The API that every server of the serving benchmark implements.
paths:
  /products/{id}:
    get:
      operationId: getProduct
      tags: [shop]
      parameters:
        - {name: id, in: path, required: true, schema: {type: integer, format: int64, minimum: 1}}
        - {name: currency, in: query, required: true, schema: {type: string, minLength: 3, maxLength: 3}}
      responses:
        "200":
          description: The product.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Product"}
  /orders:
    post:
      operationId: placeOrder
      tags: [shop]
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Order"}
      responses:
        "200":
          description: The order, as it was understood.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Order"}
components:
  schemas:
    Product:
      type: object
      required: [id, name, cents, currency]
      properties:
        id: {type: integer, format: int64}
        name: {type: string}
        cents: {type: integer, format: int64}
        currency: {type: string}
    Order:
      type: object
      required: [id, customer, lines]
      properties:
        id: {type: integer, format: int64, minimum: 1}
        customer: {$ref: "#/components/schemas/Customer"}
        note: {type: string, maxLength: 500}
        lines:
          type: array
          minItems: 1
          maxItems: 1000
          items: {$ref: "#/components/schemas/Line"}
    Customer:
      type: object
      required: [name, email, address]
      properties:
        name: {type: string, minLength: 1, maxLength: 100}
        email: {type: string, minLength: 3, maxLength: 200}
        address: {type: string, minLength: 1, maxLength: 200}
    Line:
      type: object
      required: [sku, name, quantity, price, gift]
      properties:
        sku: {type: string, pattern: "^[A-Z]{3}-[0-9]{4}$"}
        name: {type: string, minLength: 1, maxLength: 100}
        quantity: {type: integer, format: int32, minimum: 1, maximum: 1000}
        price: {type: number, format: double, minimum: 0, maximum: 100000}
        gift: {type: boolean}
