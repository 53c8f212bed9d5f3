openapi: 3.0.3
info: {title: Sloppy, version: '1'}
paths:
  /pets/{id}:
    get:
      operationId: getPet
      security: [{oauht: []}]
      parameters:
        - {name: petId, in: path, required: true, schema: {type: string}}
        - {name: limit, in: query, style: matrix, schema: {type: integer, maximum: 5, default: 9}}
        - {name: Authorization, in: header, schema: {type: string}}
      responses:
        '200':
          description: The pet.
          content:
            application/yaml: {schema: {type: object}}
        ok: {description: No status.}
  /pets/{name}:
    get:
      operationId: getPet
      parameters:
        - {name: name, in: path, required: true, schema: {type: string}}
      responses: {'204': {description: None.}}
components:
  securitySchemes:
    oauth: {type: http, scheme: bearer}
