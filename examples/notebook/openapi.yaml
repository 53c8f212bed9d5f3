openapi: 3.1.0
info:
  title: Notebook
  version: 1.0.0
paths:
  /notes:
    get:
      tags: [notebook]
      operationId: listNotes
      summary: Lists the notes, the newest first.
      parameters:
        - {name: status, in: query, schema: {$ref: "#/components/schemas/Status"}}
        - {name: search, in: query, description: A part of the title., schema: {type: string}}
        - {name: before, in: query, description: The id of the last note seen., schema: {type: integer, format: int64}}
        - {name: limit, in: query, schema: {type: integer, format: int32, minimum: 1, maximum: 100, default: 20}}
      responses:
        "200":
          description: The notes.
          content:
            application/json:
              schema: {type: array, items: {$ref: "#/components/schemas/Note"}}
    post:
      tags: [notebook]
      operationId: addNote
      summary: Adds a note.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/Note"}
      responses:
        "201":
          description: The new note.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Note"}
        "409": {description: Another note has this title.}
  /notes/{id}:
    parameters:
      - {name: id, in: path, required: true, schema: {type: integer, format: int64}}
    patch:
      tags: [notebook]
      operationId: changeNote
      summary: Changes a note.
      requestBody:
        required: true
        content:
          application/json:
            schema: {$ref: "#/components/schemas/NoteChanges"}
      responses:
        "200":
          description: The note as it is now.
          content:
            application/json:
              schema: {$ref: "#/components/schemas/Note"}
        "404": {description: There is no such note.}
        "409": {description: Another note has this title.}
    delete:
      tags: [notebook]
      operationId: deleteNote
      summary: Deletes a note.
      responses:
        "204": {description: The note is deleted.}
        "404": {description: There is no such note.}
components:
  schemas:
    Note:
      type: object
      required: [id, title, createdAt]
      properties:
        id: {type: integer, format: int64, readOnly: true}
        title: {type: string, minLength: 1, maxLength: 200}
        text: {type: string}
        status: {$ref: "#/components/schemas/Status", default: open}
        tags: {type: array, items: {type: string}}
        folderId: {type: string, format: uuid}
        createdAt: {type: string, format: date-time, readOnly: true}
    NoteChanges:
      type: object
      description: What is left out stays as it is, and null clears a value.
      properties:
        title: {type: string, minLength: 1, maxLength: 200}
        text: {type: [string, "null"]}
        status: {$ref: "#/components/schemas/Status"}
    Status:
      type: string
      enum: [open, done]
    Folder:
      type: object
      required: [id, name]
      properties:
        id: {type: string, format: uuid, readOnly: true}
        name: {type: string, minLength: 1}
