//! The typed client, against servers that say what each test has them say.

mod trip;
