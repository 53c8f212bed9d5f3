openapi: 3.1.0
info:
  title: Garden
  version: '1'
  description: Owners keep track of what grows where in their beds.
servers:
  - url: /v1
security:
  - token: []
paths:
  /owners:
    post:
      operationId: signUp
      tags: [owners]
      summary: Makes an owner, and gives their token.
      security: []
      x-cost: 20
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: '#/components/schemas/Named'}
      responses:
        '201':
          description: The token, which is shown only this once.
          content:
            application/json:
              schema:
                type: object
                required: [token]
                properties:
                  token: {type: string, format: password}
        '409': {$ref: '#/components/responses/Refusal'}
        '429': {$ref: '#/components/responses/TooMany'}
  /beds:
    post:
      operationId: digBed
      tags: [beds]
      summary: Adds an empty bed.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: '#/components/schemas/Named'}
      responses:
        '201':
          description: The bed.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Bed'}
        '409': {$ref: '#/components/responses/Refusal'}
        '429': {$ref: '#/components/responses/TooMany'}
  /beds/{id}:
    parameters:
      - {name: id, in: path, required: true, schema: {type: integer}}
    get:
      operationId: getBed
      tags: [beds]
      summary: Shows one of the caller's beds.
      responses:
        '200':
          description: The bed.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Bed'}
        '404': {$ref: '#/components/responses/Refusal'}
        '429': {$ref: '#/components/responses/TooMany'}
  /beds/{id}/plants:
    parameters:
      - {name: id, in: path, required: true, schema: {type: integer}}
    post:
      operationId: sowBed
      tags: [beds]
      summary: Sows all of these plants, or none of them.
      x-cost: 5
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: array
              maxItems: 50
              items: {$ref: '#/components/schemas/Plant'}
      responses:
        '204': {description: They are sown.}
        '404': {$ref: '#/components/responses/Refusal'}
        '409': {$ref: '#/components/responses/Refusal'}
        '429': {$ref: '#/components/responses/TooMany'}
components:
  securitySchemes:
    token: {type: http, scheme: bearer}
  schemas:
    Named:
      type: object
      required: [name]
      properties:
        name: {type: string, minLength: 1, maxLength: 80}
    Bed:
      type: object
      required: [id, name, plants]
      properties:
        id: {type: integer}
        name: {type: string}
        plants:
          type: array
          items: {$ref: '#/components/schemas/Plant'}
    Plant:
      type: object
      required: [row, kind]
      properties:
        row: {type: integer, minimum: 1, maximum: 50}
        kind: {type: string, minLength: 1, maxLength: 80}
    Problem:
      type: object
      required: [title, status]
      properties:
        title: {type: string}
        status: {type: integer}
        detail: {type: string}
        requestId: {type: string}
  responses:
    Refusal:
      description: Why it cannot be done.
      content:
        application/problem+json:
          schema: {$ref: '#/components/schemas/Problem'}
    TooMany:
      description: The caller has used up this minute's allowance.
      headers:
        Retry-After:
          required: true
          schema: {type: integer}
      content:
        application/problem+json:
          schema: {$ref: '#/components/schemas/Problem'}
