overlay: 1.0.0
info: {title: What Jupyter Server's document leaves out, version: "1"}
actions:
  - description: The server wants a token.
    target: $
    update:
      securityDefinitions:
        token: {type: oauth2, flow: implicit, authorizationUrl: /login, scopes: {}}
      security:
        - token: []
  - description: These are required, but null unless the content was asked for.
    target: $.definitions.Contents.properties['content','format','mimetype']
    update: {x-nullable: true}
  - description: The operations have no ids, and these are better than names made from their paths.
    target: $.paths['/api/contents/{path}']
    update:
      get: {x-rust-name: read}
      put: {x-rust-name: save}
      delete: {x-rust-name: delete}
  - target: $.paths['/api/status'].get
    update: {x-rust-name: get}
