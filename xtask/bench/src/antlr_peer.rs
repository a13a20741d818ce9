//! The parsers that `build.rs` gets from `antlr4-rust-gen`.

use antlr4_runtime::Parser;

use crate::groups::antlr::Peer;

macro_rules! parse_function {
    ($folder:literal, $lexer:ident::$Lexer:ident, $parser:ident::$Parser:ident::$entry:ident) => {{
        mod $lexer {
            include!(concat!(env!("OUT_DIR"), "/", $folder, "/", stringify!($lexer), ".rs"));
        }
        mod $parser {
            include!(concat!(env!("OUT_DIR"), "/", $folder, "/", stringify!($parser), ".rs"));
        }
        |text| {
            let output = $parser::parse_with_parser(text, $lexer::$Lexer::new, $parser::$Parser::$entry).ok()?;
            let errors =
                output.parser.number_of_syntax_errors() + output.parser.token_stream().number_of_source_errors();
            (errors == 0).then(|| output.into_parsed_file())
        }
    }};
}

macro_rules! peer {
    ($name:literal, $folder:literal) => {
        Peer {
            name: $name,
            script: parse_function!($folder, script_lexer::ScriptLexer, script_parser::ScriptParser::program),
            query: parse_function!($folder, query_lexer::QueryLexer, query_parser::QueryParser::script),
            template: parse_function!(
                $folder,
                template_lexer::TemplateLexer,
                template_parser::TemplateParser::document
            ),
        }
    };
}

pub const PEERS: [Peer; 2] =
    [peer!("antlr-rust-runtime", "adaptive"), peer!("the same, `--fixed-lookahead 3`", "fixed")];
