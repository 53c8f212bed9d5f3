openapi: 3.0.3
info:
  title: Bookshelf
  version: 1.0.0
  description: Keeps a list of books.
servers:
  - url: http://127.0.0.1:8080
tags:
  - name: books
    description: The books on the shelf.
paths:
  /books:
    get:
      tags: [books]
      operationId: listBooks
      summary: Lists the books, oldest first.
      parameters:
        - name: status
          in: query
          schema: {$ref: '#/components/schemas/Status'}
        - name: limit
          in: query
          description: How many to return.
          schema: {type: integer, format: int32, minimum: 1, maximum: 100, default: 20}
      responses:
        '200':
          description: The books.
          content:
            application/json:
              schema: {type: array, items: {$ref: '#/components/schemas/Book'}}
    post:
      tags: [books]
      operationId: addBook
      summary: Puts a book on the shelf.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: '#/components/schemas/NewBook'}
      responses:
        '201':
          description: The book, with its id.
          headers:
            Location:
              required: true
              schema: {type: string}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Book'}
  /books/{id}:
    parameters:
      - name: id
        in: path
        required: true
        schema: {type: integer, format: int64}
    get:
      tags: [books]
      operationId: getBook
      summary: Finds a book.
      responses:
        '200':
          description: The book.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Book'}
        '404': {$ref: '#/components/responses/NoSuchBook'}
    patch:
      tags: [books]
      operationId: changeBook
      summary: Changes what is sent, and leaves the rest.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: '#/components/schemas/BookChange'}
      responses:
        '200':
          description: The book as it is now.
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Book'}
        '404': {$ref: '#/components/responses/NoSuchBook'}
    delete:
      tags: [books]
      operationId: removeBook
      summary: Takes a book off the shelf.
      security:
        - librarian: []
      responses:
        '204':
          description: It is gone.
        '404': {$ref: '#/components/responses/NoSuchBook'}
components:
  securitySchemes:
    librarian:
      type: http
      scheme: bearer
      description: The librarian's token.
  responses:
    NoSuchBook:
      description: No book has that id.
  schemas:
    Status:
      type: string
      enum: [unread, reading, finished]
    NewBook:
      type: object
      required: [title]
      properties:
        title: {type: string, minLength: 1, maxLength: 200, example: The Aqueducts of Rome}
        status: {$ref: '#/components/schemas/Status'}
        rating: {type: integer, format: int32, minimum: 1, maximum: 5}
    Book:
      description: A book on the shelf.
      allOf:
        - type: object
          required: [id, status]
          properties:
            id: {type: integer, format: int64}
        - $ref: '#/components/schemas/NewBook'
    BookChange:
      type: object
      additionalProperties: false
      properties:
        title: {type: string, minLength: 1, maxLength: 200}
        status: {$ref: '#/components/schemas/Status'}
        rating:
          description: Null takes the rating away.
          type: integer
          format: int32
          minimum: 1
          maximum: 5
          nullable: true
