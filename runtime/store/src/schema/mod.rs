//! Creates missing tables, and checks those that exist against their entities.

mod catalog;
mod create;
mod fit;

use catalog::Existing;

use crate::database::{Access, Engine};
use crate::{Context, Error, ErrorKind, Result, Table};

/// Any number that other users of the database are unlikely to lock.
const CREATION_LOCK: &str = "SELECT 1 FROM pg_advisory_xact_lock(7306640611428365427)";

impl Context {
    /// Creates those of these tables that are missing, and checks the others as
    /// [`check_tables`](Self::check_tables) does. The tables that they refer to are included.
    ///
    /// It never alters or drops a table. If one does not fit, none is created. Several processes may
    /// call it at once.
    pub async fn create_tables(&self, tables: impl IntoIterator<Item = &'static Table>) -> Result<()> {
        let tables = with_referenced(tables)?;
        let transaction = self.begin().await?;
        if self.engine() == Engine::Postgres {
            transaction.run(CREATION_LOCK.to_owned().into(), Access::Read).await?;
        }
        let mut missing: Vec<&'static Table> = Vec::new();
        for table in &tables {
            // Two entities may be views of one table.
            if missing.iter().all(|other| other.name != table.name)
                && Existing::read(&transaction, table).await?.is_none()
            {
                missing.push(table);
            }
        }
        for (table, sql) in create::statements(self.engine(), &missing) {
            transaction.run(sql.into(), Access::Write(table)).await?;
        }
        transaction.compare(&tables).await?;
        transaction.commit().await?;
        self.mark_checked(&tables);
        Ok(())
    }

    /// Checks that these tables, and those that they refer to, exist and fit their entities. The error
    /// lists every way in which they do not.
    pub async fn check_tables(&self, tables: impl IntoIterator<Item = &'static Table>) -> Result<()> {
        let tables = with_referenced(tables)?;
        self.compare(&tables).await?;
        self.mark_checked(&tables);
        Ok(())
    }

    async fn compare(&self, tables: &[&'static Table]) -> Result<()> {
        let mut reports = Vec::new();
        for table in tables {
            let (name, entity) = (table.name, &table.entity);
            match Existing::read(self, table)
                .await?
                .map(|existing| fit::misfits(self.engine(), table, &existing))
            {
                None => reports.push(format!("the table `{name}` of `{entity}` does not exist")),
                Some(misfits) if misfits.is_empty() => {}
                Some(misfits) => {
                    reports.push(listed(&format!("the table `{name}` does not fit `{entity}`"), &misfits))
                }
            }
        }
        if reports.is_empty() { Ok(()) } else { Err(Error::new(ErrorKind::Mismatch, reports.join("\n"))) }
    }
}

fn listed(heading: &str, items: &[String]) -> String {
    items.iter().fold(format!("{heading}:"), |text, item| format!("{text}\n  - {item}"))
}

/// The tables and all that they refer to, unless one is declared wrongly.
fn with_referenced(tables: impl IntoIterator<Item = &'static Table>) -> Result<Vec<&'static Table>> {
    let mut pending: std::collections::VecDeque<_> = tables.into_iter().collect();
    let (mut all, mut reports) = (Vec::<&Table>::new(), Vec::new());
    while let Some(table) = pending.pop_front() {
        if all.iter().any(|known| std::ptr::eq(*known, table)) {
            continue;
        }
        all.push(table);
        pending.extend(table.columns.iter().filter_map(|column| Some((column.references?.table)())));
        let problems: Vec<_> = table.problems.iter().cloned().chain(fit::unfit_references(table)).collect();
        if !problems.is_empty() {
            reports.push(listed(&format!("the entity `{}` is declared wrongly", table.entity), &problems));
        }
    }
    if reports.is_empty() { Ok(all) } else { Err(Error::misuse(reports.join("\n"))) }
}
