openapi: 3.0.3
info: { title: "A list of issues, sent back", version: "1" }
paths:
  /issues:
    post:
      tags: [echo]
      operationId: sendBack
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: '#/components/schemas/Sent' }
      responses:
        '200':
          description: What was sent.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Sent' }
components:
  schemas:
    Sent:
      type: array
      items: { $ref: '../../target/generated/github.json#/components/schemas/issue' }
