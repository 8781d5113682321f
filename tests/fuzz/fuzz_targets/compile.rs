//! The whole compiler never panics, hangs or runs out of memory. Text after each NUL is a piece, and all of it is a template.
#![no_main]

mod options;

use regex_kiln_compiler::{FieldKind, Piece, check_template, compile};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((mut options, text)) = options::split(data) else { return };
    let mut parts = text.split('\0');
    let pattern = parts.next().unwrap_or_default();
    options.pieces = parts.zip('a'..='z').map(|(text, name)| Piece { name: name.into(), text: text.into() }).collect();
    match compile(pattern, &options) {
        Ok(output) => {
            let kinds = [
                FieldKind::Float,
                FieldKind::Char,
                FieldKind::Bool,
                FieldKind::Integer { is_signed: false, radix: 16, has_point: false },
            ];
            let fields =
                output.groups.texts.iter().zip(kinds).flat_map(|(group, kind)| group.check("a field", kind, None));
            let errors = output
                .warnings
                .iter()
                .cloned()
                .chain(fields)
                .map(|warning| warning.error)
                .chain(output.without_heap.clone());
            errors.for_each(|error| drop(error.within(0, pattern.len()).render(pattern)));
            drop(check_template(text, &output.groups).map_err(|error| error.render_as("template", text)));
        }
        Err(error) => drop(error.render(pattern)),
    }
});
