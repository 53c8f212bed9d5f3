openapi: 3.0.3
info: {title: Shop, version: '1'}
servers:
  - url: https://{region}.shop.example
    variables:
      region: {default: north, enum: [north, south]}
security:
  - key: []
paths:
  /orders:
    post:
      operationId: addOrder
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: '#/components/schemas/Order'}
            example: {item: tea, count: 2}
          multipart/form-data:
            schema: {$ref: '#/components/schemas/Order'}
            encoding:
              item: {contentType: text/plain}
      callbacks:
        shipped:
          '{$request.body#/hook}':
            post: {responses: {'200': {description: Noted}}}
      responses:
        '201':
          description: Added
          headers:
            Location: {schema: {type: string}}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Order'}
              examples:
                first: {$ref: '#/components/examples/Stored'}
          links:
            read:
              operationRef: '#/paths/~1orders~1{id}/get'
              parameters: {id: '$response.body#/id'}
  /orders/{id}:
    parameters:
      - {name: id, in: path, required: true, schema: {type: integer}, example: '7'}
    get:
      operationId: getOrder
      parameters:
        - $ref: '#/components/parameters/Fields'
      responses:
        '200': {description: Found}
    delete:
      operationId: cancelOrder
      security:
        - oauth: [cancel]
      responses:
        '204': {description: Cancelled}
components:
  parameters:
    Fields:
      name: fields
      in: query
      explode: false
      example: item,count
      schema: {type: array, items: {type: string, enum: [item, count]}}
  examples:
    Stored:
      value: {id: 1, item: tea, due: '2024-02-29'}
  securitySchemes:
    key: {type: apiKey, in: header, name: Key}
    token: {type: http, scheme: bearer}
    oauth:
      type: oauth2
      flows:
        password:
          tokenUrl: /token
          scopes: {cancel: Cancel orders}
  schemas:
    Name: {type: string}
    Order:
      type: object
      required: [id, item]
      additionalProperties: false
      properties:
        id: {type: integer, readOnly: true}
        item: {$ref: '#/components/schemas/Name', description: What is sold}
        count: {type: integer, minimum: 1, maximum: 9, default: 1}
        due: {type: string, format: date, nullable: true, example: null}
        hook: {type: string, x-note: 1, vendorHint: 2}
        size: {type: string, enum: [s, m, xl], maxLength: 2}
        notes: {type: array, items: {type: string}}
    Payment:
      oneOf:
        - $ref: '#/components/schemas/Card'
        - $ref: '#/components/schemas/Cash'
      discriminator:
        propertyName: way
        mapping: {card: Card, cash: Cash}
    Card: {type: object, properties: {way: {type: string, enum: [card]}}}
    Cash: {type: object, properties: {way: {type: string}}}
