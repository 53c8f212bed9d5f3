openapi: 3.0.3
info: { title: "A list of issues, sent back", version: "1" }
paths:
  /issues:
    post:
      tags: [echo]
      operationId: sendIssues
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: '#/components/schemas/Issues' }
      responses:
        '200':
          description: What was sent.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Issues' }
components:
  schemas:
    Issues:
      type: array
      items: { $ref: '../../target/generated/github.json#/components/schemas/issue' }
