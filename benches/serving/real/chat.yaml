openapi: 3.1.0
info: { title: "A chat request, sent back", version: "1" }
paths:
  /chat:
    post:
      tags: [echo]
      operationId: sendChat
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: '#/components/schemas/Chat' }
      responses:
        '200':
          description: What was sent.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Chat' }
components:
  schemas:
    Chat: { $ref: '../../target/generated/openai.yaml#/components/schemas/CreateChatCompletionRequest' }
