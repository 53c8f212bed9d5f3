swagger: '2.0'
info: {title: Kennel, version: '1'}
schemes: [https]
produces: [application/json]
securityDefinitions:
  oauth: {type: oauth2, flow: application, tokenUrl: /token, scopes: {feed: Feed dogs}}
paths:
  /dogs:
    post:
      security: [{oauth: [feed]}]
      parameters:
        - {name: dog, in: body, schema: {$ref: '#/definitions/Dog'}}
        - {name: meals, in: query, type: integer, maximum: 3}
        - {name: toys, in: query, type: array, items: {type: string}}
      responses:
        '200':
          description: Fed
          schema: {$ref: '#/definitions/Dog'}
          examples:
            application/json: {name: Rex}
    put:
      consumes: [multipart/form-data]
      parameters:
        - {name: photo, in: formData, type: file}
      responses:
        '200':
          description: Stored
          schema: {$ref: '#/definitions/Dog'}
          examples:
            application/json: '{"name": "Rex", "owner": null}'
definitions:
  Dog:
    properties:
      name: {type: string, maxLength: 9}
      owner: {type: string, x-nullable: true}
