openapi: 3.1.0
info:
  title: Harbour
  version: '1'
  description: Schemas in the manner of the frameworks that write most documents, for edition 2.
paths:
  /berths:
    get:
      operationId: berths_list
      parameters:
      - {name: after, in: query, schema: {type: string, format: int64, default: '7'}}
      - {name: state, in: query, schema: {type: string, enum: [free, taken]}}
      - {name: gateway, in: query, schema: {type: string, format: ipv4}}
      responses:
        '200':
          description: The berths, as ASP.NET declares an answer.
          content:
            text/plain: {schema: {type: array, items: {$ref: '#/components/schemas/Berth'}}}
            application/json: {schema: {type: array, items: {$ref: '#/components/schemas/Berth'}}}
            text/json: {schema: {type: array, items: {$ref: '#/components/schemas/Berth'}}}
    post:
      operationId: berths_create
      requestBody:
        content:
          application/json:
            schema: {anyOf: [{$ref: '#/components/schemas/Berth'}, {type: 'null'}]}
      responses:
        '201':
          description: The numbers of the new berths.
          content:
            application/json: {schema: {type: array, items: {type: string, format: uint64}}}
  /berths/motto:
    post:
      operationId: berths_motto
      responses:
        '200':
          description: A string, as springdoc declares one.
          content:
            '*/*': {schema: {type: string, example: Fair winds}}
  /logins:
    post:
      operationId: logins_create
      parameters:
      - {name: pin, in: header, schema: {type: string, format: password}}
      requestBody:
        required: true
        content:
          application/json: {schema: {$ref: '#/components/schemas/Login'}}
      responses:
        '204':
          description: Done.
          headers:
            Set-Cookie: {schema: {type: string}}
components:
  schemas:
    Berth:
      type: object
      properties:
        number: {type: [integer, string], format: int32, pattern: '^-?(?:0|[1-9]\d*)$', minimum: 1}
        serial: {type: string, format: int64}
        visits: {type: array, items: {type: string, format: uint64}}
        account: {type: string, format: int64, pattern: '^\d{6}$'}
        depth: {type: [number, string], format: double, pattern: '^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$'}
        level: {type: integer, format: uint8}
        trim: {type: integer, format: int16}
        price:
          anyOf:
          - {type: number, maximum: 0.3}
          - {type: string, pattern: '^(?!^[-+.]*$)[+-]?0*\d*\.?\d*$'}
        fee: {type: string, format: decimal}
        tax: {type: number, format: decimal}
        quotas: {type: object, unevaluatedProperties: {type: integer, format: int32}}
        boat:
          anyOf:
          - $ref: '#/components/schemas/Kayak'
          - $ref: '#/components/schemas/Raft'
        tier:
          oneOf:
          - $ref: '#/components/schemas/TierEnum'
          - $ref: '#/components/schemas/BlankEnum'
          - $ref: '#/components/schemas/NullEnum'
        state: {type: string, enum: [free, taken]}
        contact:
          oneOf:
          - {type: string, format: email}
          - {type: string, maxLength: 0}
        gateway: {type: string, format: ipv6}
        opens: {type: string, format: time}
        stay: {type: string, format: duration}
        token: {type: string, format: base64url}
        code: {$ref: '#/components/schemas/Code'}
        key: {oneOf: [{$ref: '#/components/schemas/Serial'}, {type: boolean}]}
    Kayak:
      type: object
      properties:
        kind: {type: string, const: kayak, default: kayak}
        seats: {type: integer}
    Raft:
      type: object
      properties:
        kind: {type: string, const: raft, default: raft}
        pumps: {type: integer}
    TierEnum: {type: string, enum: [gold, basic]}
    BlankEnum: {enum: ['']}
    NullEnum: {type: 'null'}
    Code: {type: string, pattern: '^[A-Z]{3}$'}
    Serial: {type: string, format: int64, minimum: 10}
    Passphrase: {type: string, format: password}
    Login:
      type: object
      required: [user, password]
      properties:
        user: {type: string}
        password: {type: string, format: password}
        earlier: {type: array, items: {$ref: '#/components/schemas/Passphrase'}}
    Url:
      description: Its module has the name of a crate that it needs.
      type: object
      properties:
        scheme: {enum: [http, https]}
        whole: {type: string, format: uri}
    Invoice:
      description: The tests generate it with other libraries' types.
      type: object
      required: [sent, due, total, link, peer]
      properties:
        sent: {type: string, format: date-time}
        due: {type: string, format: date}
        total: {type: string, format: decimal, maximum: 100}
        link: {type: string, format: uri}
        peer: {type: string, maxLength: 15, x-rust-type: 'specus::Text<std::net::SocketAddr>'}
