overlay: 1.0.0
info:
  title: How the notebook is stored
  version: 1.0.0
actions:
  - target: $.components.schemas.Note
    update:
      x-table:
        name: notes
        key: id
        unique: [title]
        indexes: [status, [folderId, createdAt]]
        defaultNow: [createdAt]
        references:
          folderId: {schema: Folder, onDelete: setNull}
  - target: $.components.schemas.Folder
    update:
      x-table:
        name: folders
        unique: [name]
