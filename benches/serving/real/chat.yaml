openapi: 3.1.0
info: { title: "A chat request, sent back", version: "1" }
paths:
  /chat:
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
    Sent: { $ref: '../../target/generated/openai.yaml#/components/schemas/CreateChatCompletionRequest' }
