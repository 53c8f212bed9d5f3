openapi: 3.1.0
info: {title: Bills, version: '1'}
paths:
  /bills:
    post:
      operationId: addBill
      parameters:
        - {name: tip, in: query, schema: {$ref: '#/components/schemas/Money'}}
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: '#/components/schemas/Bill'}
      responses:
        '204': {description: Added}
components:
  schemas:
    Money: {type: string, pattern: '^\d+\.\d\d$', maxLength: 6}
    Currency: {type: string, enum: [EUR, JPY]}
    Bill:
      type: object
      properties:
        sum: {$ref: '#/components/schemas/Money'}
        currency: {$ref: '#/components/schemas/Currency'}
        shares:
          type: array
          items: {$ref: '#/components/schemas/Money'}
