overlay: 1.0.0
info: {title: An operation that gets an order, version: "1"}
actions:
  - target: $.paths
    update:
      /orders/{id}:
        get:
          operationId: getOrder
          tags: [shop]
          parameters:
            - {name: id, in: path, required: true, schema: {type: integer, format: int64, minimum: 1}}
            - {name: currency, in: query, required: true, schema: {type: string, minLength: 3, maxLength: 3}}
          responses:
            "200":
              description: The order.
              content:
                application/json:
                  schema: {$ref: "#/components/schemas/Order"}
