//! What a database says about one of its tables.

use crate::database::{Access, Engine, Statement};
use crate::entity::Cell;
use crate::entity::declaration::OnDelete;
use crate::{Context, Result, Table};

pub(super) struct Existing {
    pub(super) columns: Vec<ExistingColumn>,
    pub(super) indexes: Vec<ExistingIndex>,
    pub(super) references: Vec<ExistingReference>,
}

pub(super) struct ExistingColumn {
    pub(super) name: String,
    pub(super) type_name: String,
    pub(super) not_null: bool,
    /// Whether the database has a value for it where an insert gives none.
    pub(super) filled: bool,
    pub(super) in_key: bool,
}

pub(super) struct ExistingIndex {
    name: String,
    pub(super) unique: bool,
    /// An expression has an empty name.
    pub(super) columns: Vec<String>,
}

pub(super) struct ExistingReference {
    pub(super) column: String,
    pub(super) table: String,
    /// `None` for an action that no entity can declare.
    pub(super) on_delete: Option<OnDelete>,
}

/// The queries for columns, indexes and foreign keys. Partial indexes do not count.
const SQLITE: [&str; 3] = [
    // Only a lone `INTEGER PRIMARY KEY`, which has no index of its own, is generated.
    r#"WITH key AS (SELECT NOT EXISTS (SELECT 1 FROM pragma_index_list(?1) WHERE origin = 'pk') AS is_rowid)
       SELECT name, lower(type), "notnull" OR pk > 0, dflt_value IS NOT NULL OR hidden > 1 OR (pk > 0 AND is_rowid), pk > 0
       FROM pragma_table_xinfo(?1), key ORDER BY cid"#,
    r#"SELECT list.name, list."unique", info.name
       FROM pragma_index_list(?1) AS list, pragma_index_info(list.name) AS info
       WHERE NOT list.partial ORDER BY list.name, info.seqno"#,
    r#"SELECT "from", "table", lower(on_delete) FROM pragma_foreign_key_list(?1)"#,
];

const POSTGRES: [&str; 3] = [
    "SELECT attname::text, format_type(atttypid, NULL), attnotnull, atthasdef OR attidentity <> '',
            EXISTS (SELECT 1 FROM pg_index WHERE indrelid = attrelid AND indisprimary AND attnum = ANY (indkey))
     FROM pg_attribute WHERE attrelid = to_regclass(quote_ident($1)) AND attnum > 0 AND NOT attisdropped
     ORDER BY attnum",
    "SELECT indexrelid::text, indisunique, attname::text
     FROM pg_index CROSS JOIN unnest(indkey::int2[]) WITH ORDINALITY AS part (number, place)
     LEFT JOIN pg_attribute ON attrelid = indrelid AND attnum = number
     WHERE indrelid = to_regclass(quote_ident($1)) AND indisvalid AND indpred IS NULL AND place <= indnkeyatts
     ORDER BY indexrelid, place",
    "SELECT attname::text, relname::text,
            CASE confdeltype WHEN 'c' THEN 'cascade' WHEN 'n' THEN 'set null' WHEN 'd' THEN 'set default' ELSE 'restrict' END
     FROM pg_constraint JOIN pg_attribute ON attrelid = conrelid AND attnum = ANY (conkey)
     JOIN pg_class ON pg_class.oid = confrelid
     WHERE conrelid = to_regclass(quote_ident($1)) AND contype = 'f'",
];

impl Existing {
    /// `None` if there is no such table.
    pub(super) async fn read(context: &Context, table: &Table) -> Result<Option<Self>> {
        let [columns, indexes, references] =
            if context.engine() == Engine::Sqlite { SQLITE } else { POSTGRES };
        let columns: Vec<_> = (ask(context, columns, table).await?.iter())
            .map(|row| ExistingColumn {
                name: text(row, 0),
                type_name: text(row, 1),
                not_null: flag(row, 2),
                filled: flag(row, 3),
                in_key: flag(row, 4),
            })
            .collect();
        if columns.is_empty() {
            return Ok(None);
        }
        let mut existing = Self { columns, indexes: Vec::new(), references: Vec::new() };
        for row in &ask(context, indexes, table).await? {
            let (name, column) = (text(row, 0), text(row, 2));
            match existing.indexes.last_mut().filter(|index| index.name == name) {
                Some(index) => index.columns.push(column),
                None => {
                    existing.indexes.push(ExistingIndex { name, unique: flag(row, 1), columns: vec![column] })
                }
            }
        }
        for row in &ask(context, references, table).await? {
            let on_delete = match text(row, 2).as_str() {
                "restrict" | "no action" => Some(OnDelete::Restrict),
                "cascade" => Some(OnDelete::Cascade),
                "set null" => Some(OnDelete::SetNull),
                _ => None,
            };
            existing.references.push(ExistingReference {
                column: text(row, 0),
                table: text(row, 1),
                on_delete,
            });
        }
        Ok(Some(existing))
    }
}

async fn ask(context: &Context, sql: &str, table: &Table) -> Result<Vec<Vec<Cell>>> {
    let statement = Statement { sql: sql.to_owned(), values: vec![table.name.into()] };
    Ok(context.run(statement, Access::Read).await?.rows)
}

fn text(row: &[Cell], index: usize) -> String {
    if let Some(Cell::Text(text)) = row.get(index) { text.clone() } else { String::new() }
}

fn flag(row: &[Cell], index: usize) -> bool {
    matches!(row.get(index), Some(Cell::Boolean(true) | Cell::Integer(1)))
}
