openapi: 3.2.0
info: {title: Waterworks, version: '2'}
x-audience: public
security:
  - oauth: [read]
  - key: []
tags:
  - {name: gates, description: 'Sluice gates. <b>Bold</b> claims, [brackets] and ```code``` stay text.'}
paths:
  /gates:
    get:
      tags: [gates]
      operationId: listGates
      summary: Lists the gates.
      description: |
        In the order of their ids.

        ```
        this is not a doctest
        ```
      parameters:
        - $ref: '#/components/parameters/PageSize'
        - {name: ids, in: query, explode: false, schema: {type: array, items: {type: integer, minimum: -1}}}
        - {name: near, in: query, style: deepObject, schema: {$ref: '#/components/schemas/Point'}}
        - {name: sortBy, in: query, schema: {type: string, enum: [name, -name, flow], default: name}}
        - {name: X-Request-Id, in: header, schema: {type: string, format: uuid}}
        - {name: session, in: cookie, schema: {type: string}}
      responses:
        '200':
          description: One page.
          headers:
            X-Next: {$ref: '#/components/headers/Next'}
          content:
            application/json:
              schema: {type: array, items: {$ref: '#/components/schemas/Gate'}}
            text/csv:
              schema: {type: string}
        4XX: {$ref: '#/components/responses/Problem'}
    post:
      tags: [gates]
      operationId: addGate
      security: [{oauth: [write]}]
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: '#/components/schemas/Gate'}}
          application/xml: {schema: {$ref: '#/components/schemas/Gate'}}
      callbacks:
        gateOpened:
          '{$request.header.Hook-Url}':
            post:
              requestBody:
                content:
                  application/json: {schema: {$ref: '#/components/schemas/Event'}}
              responses: {'204': {description: Noted.}}
      responses:
        '201':
          description: The new gate.
          content:
            application/json: {schema: {$ref: '#/components/schemas/Gate'}}
          links:
            photo: {operationId: putPhoto, parameters: {id: '$response.body#/id'}}
        default: {$ref: '#/components/responses/Problem'}
  /gates/{id}/photo:
    parameters:
      - {name: id, in: path, required: true, schema: {type: integer, format: int64}}
    put:
      tags: [gates]
      operationId: putPhoto
      deprecated: true
      requestBody:
        required: true
        content:
          image/*: {}
          multipart/form-data:
            schema:
              type: object
              required: [file]
              properties:
                file: {type: string, format: binary}
                caption: {type: string, maxLength: 80}
      responses: {'204': {description: Stored.}, '499': {description: The client left.}}
    additionalOperations:
      PURGE:
        tags: [gates]
        responses: {'204': {description: Forgotten.}}
  /events:
    get:
      operationId: watchEvents
      security: [{}, {key: []}]
      responses:
        '200':
          description: Events as they happen.
          content:
            application/jsonl:
              itemSchema: {$ref: '#/components/schemas/Event'}
            text/event-stream:
              itemSchema:
                type: object
                required: [data]
                properties:
                  event: {type: string}
                  data:
                    type: string
                    contentMediaType: application/json
                    contentSchema: {$ref: '#/components/schemas/Event'}
webhooks:
  flood:
    post:
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: '#/components/schemas/Point'}}
      responses: {'200': {description: Heard.}}
components:
  securitySchemes:
    oauth:
      type: oauth2
      flows:
        clientCredentials: {tokenUrl: 'https://example.com/token', scopes: {read: Read, write: Write}}
    key: {type: apiKey, in: header, name: X-Key}
  parameters:
    PageSize:
      {name: pageSize, in: query, example: 5, schema: {type: integer, format: int32, maximum: 100, default: 20}}
  headers:
    Next: {description: Where the next page starts., schema: {type: string}}
  responses:
    Problem:
      description: Something is wrong.
      content:
        application/problem+json:
          schema: {type: object, properties: {title: {type: string}}, additionalProperties: true}
  schemas:
    Point:
      type: object
      required: [lat, lon]
      properties:
        lat: {type: number, minimum: -90, maximum: 90}
        lon: {type: number, exclusiveMinimum: -180, maximum: 180}
    Name: {type: string, pattern: '^\w[\w ]*$', examples: [Porta Maggiore]}
    Gate:
      description: A sluice gate.
      type: object
      required: [id, name, type]
      properties:
        id: {type: integer, format: int64, readOnly: true}
        name: {$ref: '#/components/schemas/Name'}
        type: {type: string, enum: [radial, flap, 2-way]}
        builtOn: {type: [string, 'null'], format: date}
        upstream: {$ref: '#/components/schemas/Gate'}
        code: {type: string, writeOnly: true, x-rust-name: secret}
        '@context': {type: [string, integer]}
        labels: {type: object, additionalProperties: {type: string, maxLength: 20}}
        result: {$ref: '#/components/schemas/Result'}
    Result:
      type: array
      prefixItems: [{type: boolean}, {type: string}]
      minItems: 1
      items: false
    Event:
      oneOf:
        - $ref: '#/components/schemas/Opened'
        - $ref: '#/components/schemas/Jammed'
      discriminator: {propertyName: kind}
    Happening:
      type: object
      required: [kind, at]
      properties:
        kind: {type: string}
        at: {type: string, format: date-time}
    Opened:
      allOf:
        - $ref: '#/components/schemas/Happening'
        - properties:
            kind: {const: opened}
            percent: {type: integer, maximum: 100}
    Jammed:
      allOf:
        - $ref: '#/components/schemas/Happening'
        - properties:
            kind: {const: jammed}
            cause: {type: string, not: {const: unknown}}
