# Every option that an entity can have. With no operation, its router is of the other form.
openapi: 3.1.0
info: {title: Entities, version: '1'}
paths: {}
components:
  schemas:
    Shelf:
      type: object
      required: [id, name]
      properties: {id: {type: integer}, name: {type: string}}
      x-table: {name: shelves, unique: [name]}
    Book:
      type: object
      required: [id, title, shelfId]
      properties:
        id: {type: integer}
        title: {type: string}
        shelfId: {type: integer}
        sequelId: {type: integer}
        addedAt: {type: string, format: date-time}
      x-table:
        unique: [[shelfId, title]]
        indexes: [title, [shelfId, addedAt]]
        defaultNow: [addedAt]
        columns: {addedAt: added}
        references:
          shelfId: {schema: Shelf, onDelete: cascade}
          sequelId: {schema: Book, onDelete: setNull}
