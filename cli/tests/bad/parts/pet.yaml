type: object
required: [name
properties: {}
