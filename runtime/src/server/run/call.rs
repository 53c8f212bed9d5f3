//! What the command line and the environment ask for.

use std::net::Ipv6Addr;

use super::logging::LogFormat;

const COMMANDS: &str = "\
Commands:
  serve [--address HOST:PORT]    Serve the API (the default; 127.0.0.1:8080)
        [--log-format text|json]
  openapi [--format json|yaml]   Print its OpenAPI document

Both take `--base-path PATH`, the prefix of the API's routes.
RUST_LOG sets what is logged: `warn` by default, `info` for each response.";

const ENVIRONMENT: &str = "
ADDRESS, BASE_PATH and LOG_FORMAT stand for their flags. PORT is the port of an address
that has none, and alone it means 0.0.0.0:PORT.";

pub(super) fn usage(reads_environment: bool) -> String {
    [COMMANDS, if reads_environment { ENVIRONMENT } else { "" }].concat()
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Command {
    Help,
    Serve,
    OpenApi { yaml: bool },
}

pub(super) struct Call {
    pub(super) command: Command,
    pub(super) address: String,
    pub(super) base_path: Option<String>,
    pub(super) log_format: LogFormat,
}

impl Call {
    /// `address` is the program's own, for when nothing else names one.
    pub(super) fn of_this_process(reads_environment: bool, address: Option<&str>) -> Result<Self, String> {
        let arguments: Vec<_> =
            std::env::args_os().skip(1).map(|it| it.to_string_lossy().into_owned()).collect();
        let variable = |name: &str| {
            let value = std::env::var_os(name).filter(|value| reads_environment && !value.is_empty());
            value.map(|value| value.to_string_lossy().into_owned())
        };
        Self::new(&Vec::from_iter(arguments.iter().map(String::as_str)), &variable, address)
    }

    fn new(
        arguments: &[&str],
        variable: &dyn Fn(&str) -> Option<String>,
        own: Option<&str>,
    ) -> Result<Self, String> {
        let plain = |command, base_path| Self {
            command,
            address: String::new(),
            base_path,
            log_format: LogFormat::Text,
        };
        if arguments == ["help"] || arguments.iter().any(|argument| matches!(*argument, "-h" | "--help")) {
            return Ok(plain(Command::Help, None));
        }
        let options = match arguments {
            ["openapi", options @ ..] => {
                let [format, base_path] = values(options, ["--format", "--base-path"])?;
                let yaml = match format.as_deref() {
                    None | Some("json") => false,
                    Some("yaml") => true,
                    Some(other) => return Err(format!("the format is `json` or `yaml`, not `{other}`")),
                };
                return Ok(plain(Command::OpenApi { yaml }, base_path.or_else(|| variable("BASE_PATH"))));
            }
            ["serve", options @ ..] => options,
            [other, ..] if !other.starts_with('-') => return Err(format!("there is no command `{other}`")),
            options => options,
        };
        let [stated, base_path, log_format] = values(options, ["--address", "--base-path", "--log-format"])?;
        let log_format = log_format.or_else(|| variable("LOG_FORMAT"));
        Ok(Self {
            command: Command::Serve,
            address: address(stated.or_else(|| variable("ADDRESS")), variable("PORT"), own)?,
            base_path: base_path.or_else(|| variable("BASE_PATH")),
            log_format: log_format.as_deref().map_or(Ok(LogFormat::Text), LogFormat::named)?,
        })
    }
}

/// The values of a command's options, each as `--name value` or `--name=value`.
fn values<const N: usize>(arguments: &[&str], names: [&str; N]) -> Result<[Option<String>; N], String> {
    let (mut values, mut arguments) = ([const { None }; N], arguments.iter().copied());
    while let Some(argument) = arguments.next() {
        let (name, value) =
            argument.split_once('=').map_or((argument, None), |(name, value)| (name, Some(value)));
        let free = names.iter().zip(&mut values).find(|(known, value)| **known == name && value.is_none());
        let (_, place) = free.ok_or_else(|| format!("unexpected argument `{argument}`"))?;
        *place = Some(
            value.or_else(|| arguments.next()).ok_or_else(|| format!("`{name}` needs a value"))?.to_owned(),
        );
    }
    Ok(values)
}

/// Platforms that set `PORT` reach the process from outside, so alone it means every interface.
fn address(stated: Option<String>, port: Option<String>, own: Option<&str>) -> Result<String, String> {
    let host = match stated {
        Some(host) if host.parse::<Ipv6Addr>().is_ok() => format!("[{host}]"),
        Some(whole) if whole.contains(':') && !whole.ends_with(']') => return Ok(whole),
        Some(host) => host,
        None if port.is_none() => return Ok(own.unwrap_or("127.0.0.1:8080").to_owned()),
        None => "0.0.0.0".to_owned(),
    };
    // Without a port, listening fails and says so.
    let Some(port) = port else { return Ok(host) };
    let port: u16 = port.parse().map_err(|_| format!("PORT is a number up to 65535, not `{port}`"))?;
    Ok(format!("{host}:{port}"))
}

#[cfg(test)]
mod tests {
    use super::Call;

    fn address(arguments: &[&str], environment: &[(&str, &str)]) -> Result<String, String> {
        let variable =
            |name: &str| environment.iter().find(|(known, _)| *known == name).map(|(_, it)| (*it).to_owned());
        Call::new(arguments, &variable, Some("localhost:3000")).map(|call| call.address)
    }

    #[test]
    fn flag_wins_over_the_environment_and_that_over_the_program() {
        let both = [("ADDRESS", "::1"), ("PORT", "81")];
        assert_eq!(address(&["--address=127.0.0.2:82"], &both).unwrap(), "127.0.0.2:82");
        assert_eq!(address(&["--address", "127.0.0.2"], &both).unwrap(), "127.0.0.2:81");
        assert_eq!(address(&[], &both).unwrap(), "[::1]:81");
        assert_eq!(address(&[], &[("ADDRESS", "[::1]:83"), ("PORT", "81")]).unwrap(), "[::1]:83");
        assert_eq!(address(&[], &[("PORT", "81")]).unwrap(), "0.0.0.0:81");
        assert_eq!(address(&[], &[]).unwrap(), "localhost:3000");
    }

    #[test]
    fn bad_port_is_named() {
        assert_eq!(
            address(&[], &[("PORT", "http")]).unwrap_err(),
            "PORT is a number up to 65535, not `http`"
        );
    }
}
