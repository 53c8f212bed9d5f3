openapi: 3.2.0
info: {title: Weather, version: '1'}
tags:
  - {name: readings}
  - {name: wind, parent: readings}
paths:
  /wind:
    query:
      security: [{key: [forecaster]}]
      parameters:
        - name: filter
          in: querystring
          content:
            application/x-www-form-urlencoded:
              schema: {type: object, properties: {speed: {type: number, exclusiveMinimum: 0}}}
              examples:
                calm: {dataValue: {speed: 1}, serializedValue: speed=1}
      responses:
        '200':
          summary: Readings
          content:
            application/jsonl:
              itemSchema: {$ref: '#/components/schemas/Speed', maximum: 400}
    additionalOperations:
      PURGE: {operationId: forget}
components:
  securitySchemes:
    key: {type: apiKey, in: cookie, name: key}
  schemas:
    Speed: {type: number}
    Unit: {type: string, const: knots}
