swagger: "2.0"
info: {title: Shop, version: "1"}
paths:
  /pets:
    post:
      operationId: addPet
      parameters:
        - {name: tags, in: query, type: array, items: {type: string}, collectionFormat: commas}
        - {name: pet, in: body, schema: {type: object}}
        - {name: owner, in: body, schema: {type: object}}
      responses:
        204: {description: Added}
