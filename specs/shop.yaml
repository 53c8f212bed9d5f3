openapi: 3.2.0
info:
  title: Pet shop
  version: "1"
  description: Sells pets, and has one of each thing that a client has to deal with.
  license: {name: MIT, identifier: MIT}
servers:
  - url: https://{region}.shop.example/v1
    description: Production
    variables:
      region: {default: eu, enum: [eu, us]}
  - url: https://{tenant}.sandbox.example/v1
    description: Sandbox
    variables:
      tenant: {default: demo}
security:
  - bearerAuth: []
paths:
  /pets:
    get:
      tags: [pets]
      operationId: listPets
      summary: Lists the pets.
      parameters:
        - {name: limit, in: query, schema: {type: integer, format: int32, maximum: 100, default: 20}}
        - {name: tag, in: query, schema: {type: string}}
      responses:
        "200":
          description: One page.
          content:
            application/json:
              schema: {type: array, items: {$ref: "#/components/schemas/Pet"}}
        "404": {$ref: "#/components/responses/Problem"}
    post:
      tags: [pets]
      operationId: addPet
      summary: Adds a pet.
      requestBody:
        required: true
        content:
          application/xml: {schema: {$ref: "#/components/schemas/Pet"}}
          application/json: {schema: {$ref: "#/components/schemas/Pet"}}
      responses:
        "201":
          description: The new pet.
          headers:
            Location: {required: true, schema: {type: string}}
          content:
            application/json: {schema: {$ref: "#/components/schemas/Pet"}}
        "409": {$ref: "#/components/responses/Problem"}
  /pets/{id}:
    parameters:
      - {name: id, in: path, required: true, schema: {type: integer, minimum: 1}}
    get:
      tags: [pets]
      operationId: getPet
      responses:
        "200":
          description: The pet.
          content:
            application/json: {schema: {$ref: "#/components/schemas/Pet"}}
        "404": {$ref: "#/components/responses/Problem"}
  /pets/{id}/photo:
    servers:
      - url: https://files.{region}.shop.example
        variables:
          region: {default: eu, enum: [eu, us]}
    parameters:
      - {name: id, in: path, required: true, schema: {type: integer}}
    put:
      tags: [pets]
      operationId: putPhoto
      requestBody:
        required: true
        content:
          image/*: {}
      responses:
        "204": {description: Stored.}
    get:
      tags: [pets]
      operationId: getPhoto
      responses:
        "200":
          description: The photo.
          content:
            image/*: {}
        "204": {description: It has none.}
        "303":
          description: It is elsewhere.
          headers:
            Location: {required: true, schema: {type: string}}
  /events:
    get:
      tags: [pets]
      operationId: watchEvents
      responses:
        "200":
          description: What happens, as it does.
          content:
            application/jsonl:
              itemSchema: {$ref: "#/components/schemas/Event"}
  /arrivals:
    get:
      tags: [pets]
      operationId: watchArrivals
      responses:
        "200":
          description: Each new pet.
          content:
            text/event-stream:
              schema: {$ref: "#/components/schemas/Pet"}
        "410": {description: The shop has closed.}
  /notes/{name}:
    get:
      tags: [notes]
      operationId: readNote
      servers:
        - url: /v2
      security:
        - {headerKey: [], queryKey: []}
        - cookieKey: []
        - basicAuth: []
        - certificate: []
      parameters:
        - {name: name, in: path, required: true, schema: {type: string}}
        - {name: X-Reason, in: header, schema: {type: string}}
      responses:
        default:
          description: The note.
          content:
            text/plain: {schema: {type: string}}
  /health:
    get:
      tags: [notes]
      operationId: checkHealth
      security: []
      responses:
        "204": {description: All is well.}
  /orders:
    get:
      tags: [orders]
      operationId: listOrders
      security:
        - oauth: [orders:read]
      parameters:
        - {name: after, in: query, schema: {type: string}}
      x-specus-pagination: {items: /data, cursor: after, next: /data/-1/id, more: /more}
      responses:
        "200": {$ref: "#/components/responses/Orders"}
  /orders/search:
    post:
      tags: [orders]
      operationId: searchOrders
      requestBody:
        content:
          application/json:
            schema:
              type: object
              properties:
                text: {type: string}
                offset: {type: integer}
      x-fern-pagination: {offset: $request.offset, step: $request.limit, results: $response.data}
      responses:
        "200": {$ref: "#/components/responses/Orders"}
  /orders/open:
    get:
      tags: [orders]
      operationId: listOpenOrders
      parameters:
        - {name: page, in: query, schema: {type: integer}}
      x-speakeasy-pagination:
        type: offsetLimit
        inputs:
          - {name: page, in: parameters, type: page}
        outputs: {results: $.data, numPages: $.pages}
      responses:
        "200": {$ref: "#/components/responses/Orders"}
  /orders/closed:
    get:
      tags: [orders]
      operationId: listClosedOrders
      x-ms-pageable: {itemName: data, nextLinkName: next}
      responses:
        "200": {$ref: "#/components/responses/Orders"}
components:
  securitySchemes:
    bearerAuth: {type: http, scheme: bearer}
    basicAuth: {type: http, scheme: basic}
    headerKey: {type: apiKey, in: header, name: X-Key}
    queryKey: {type: apiKey, in: query, name: key}
    cookieKey: {type: apiKey, in: cookie, name: session}
    certificate: {type: mutualTLS}
    oauth:
      type: oauth2
      flows:
        clientCredentials:
          tokenUrl: /token
          scopes: {"orders:read": Reads orders.}
  responses:
    Problem:
      description: Something is wrong.
      content:
        application/problem+json: {schema: {$ref: "#/components/schemas/Problem"}}
    Orders:
      description: One page.
      content:
        application/json: {schema: {$ref: "#/components/schemas/Orders"}}
  schemas:
    Pet:
      type: object
      required: [name]
      properties:
        name: {type: string, minLength: 1, examples: [Rex]}
        age: {type: integer, format: int32, maximum: 100}
        kind: {$ref: "#/components/schemas/Kind"}
    Kind: {type: string, enum: [cat, dog]}
    Problem:
      type: object
      required: [title]
      properties:
        title: {type: string}
    Event:
      oneOf:
        - $ref: "#/components/schemas/Arrived"
        - $ref: "#/components/schemas/Sold"
      discriminator: {propertyName: type}
    Arrived:
      type: object
      required: [type, pet]
      properties:
        type: {const: arrived}
        pet: {$ref: "#/components/schemas/Pet"}
    Sold:
      type: object
      required: [type, price]
      properties:
        type: {const: sold}
        price: {type: integer}
    Order:
      type: object
      required: [id]
      properties:
        id: {type: string}
    Orders:
      type: object
      properties:
        data: {type: array, items: {$ref: "#/components/schemas/Order"}}
        more: {type: boolean}
        pages: {type: integer}
        next: {type: [string, "null"]}
