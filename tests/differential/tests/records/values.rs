//! What a field has to be, by std's parsing, as `Debug` would print it.

use std::ops::Range;

pub struct Field {
    pub item: &'static str,
    pub reading: Reading,
    pub form: Form,
}

#[derive(Clone, Copy)]
pub enum Reading {
    Radix(u32),
    Decimals(usize),
}

#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    One,
    Optional,
    /// With `none = "_"`.
    OrNone,
    List,
    OptionalItems,
    AtMost(usize),
    Exactly(usize),
    /// At commas.
    Split,
}

/// Why a field is invalid.
#[derive(Default)]
pub struct Fault {
    /// Of the item. A wrong count has none.
    pub span: Option<Range<usize>>,
    pub index: Option<usize>,
    /// The words of std's error.
    pub cause: Option<String>,
}

impl Field {
    fn integer(&self, text: &str, radix: u32) -> Result<String, String> {
        macro_rules! by_type {
            ($($type:ident)*) => {
                match self.item {
                    $(stringify!($type) => $type::from_str_radix(text, radix).map(|value| value.to_string()),)*
                    other => unreachable!("{other} is no integer"),
                }
            };
        }
        by_type!(u8 i8 u16 i16 u32 i32 u64 i64 u128 i128 usize isize).map_err(|error| error.to_string())
    }

    fn item(&self, text: &str) -> Result<String, Option<String>> {
        match (self.item, self.reading) {
            ("&'t str", _) => Ok(format!("{text:?}")),
            ("f64", _) => {
                text.parse::<f64>().map(|value| format!("{value:?}")).map_err(|error| Some(error.to_string()))
            }
            (_, Reading::Radix(radix)) => self.integer(text, radix).map_err(Some),
            (_, Reading::Decimals(places)) => {
                let (sign, number) = text.split_at(usize::from(text.starts_with(['+', '-'])));
                let (whole, fraction) = number.split_once('.').unwrap_or((number, ""));
                let digits = [whole, fraction].concat();
                if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
                    return Err(None);
                }
                self.integer(&format!("{sign}0{whole}{fraction:0<places$.places$}"), 10).map_err(|_| None)
            }
        }
    }

    /// `spans` are those that its group had, in order.
    pub fn value(&self, text: &str, mut spans: Vec<Option<Range<usize>>>) -> Result<String, Fault> {
        let is_list = !matches!(self.form, Form::One | Form::Optional | Form::OrNone);
        if self.form == Form::Split {
            let all = &text[spans[0].clone().unwrap()];
            let start = |piece: &str| piece.as_ptr() as usize - text.as_ptr() as usize;
            let pieces = all.split(',').filter(|_| !all.is_empty());
            spans = pieces.map(|piece| Some(start(piece)..start(piece) + piece.len())).collect();
        }
        let mut items = Vec::new();
        for (index, span) in spans.into_iter().enumerate() {
            let span = span.filter(|span| self.form != Form::OrNone || &text[span.clone()] != "_");
            let fault = |cause| Fault { span: span.clone(), index: is_list.then_some(index), cause };
            items.push(span.clone().map(|span| self.item(&text[span])).transpose().map_err(fault)?);
            if matches!(self.form, Form::AtMost(most) | Form::Exactly(most) if items.len() > most) {
                return Err(Fault::default());
            }
        }
        match self.form {
            Form::Exactly(count) if items.len() < count => return Err(Fault::default()),
            Form::AtMost(count) => items.resize(count, None),
            Form::Optional => items.resize(1, None),
            _ => {}
        }
        let is_optional = matches!(self.form, Form::Optional | Form::OrNone | Form::OptionalItems | Form::AtMost(_));
        let shown = items.into_iter().map(|item| match item {
            Some(item) if is_optional => format!("Some({item})"),
            item => item.unwrap_or("None".into()),
        });
        let shown = shown.collect::<Vec<_>>().join(", ");
        Ok(if is_list { format!("[{shown}]") } else { shown })
    }

    /// Spellings at the limits of its type, and just past them.
    pub fn limits(&self) -> Vec<String> {
        let Ok(bits) = self.item[1..].replace("size", &usize::BITS.to_string()).parse::<u32>() else {
            return Vec::new();
        };
        let most = u128::MAX >> (128 - bits + u32::from(self.item.starts_with('i')));
        let spelt = |size: u128| match self.reading {
            Reading::Radix(2) => format!("{size:b}"),
            Reading::Radix(8) => format!("{size:o}"),
            Reading::Radix(16) => format!("{size:x}"),
            Reading::Decimals(places @ 1..) => {
                let digits = format!("{size:0>width$}", width = places + 1);
                format!("{}.{}", &digits[..digits.len() - places], &digits[digits.len() - places..])
            }
            _ => size.to_string(),
        };
        let sizes = [0, most - 1, most, most.wrapping_add(1), most.wrapping_add(2)].map(spelt);
        let past_all = "340282366920938463463374607431768211456".to_string();
        sizes
            .into_iter()
            .chain([past_all])
            .flat_map(|size| ["", "", "-", "+", "000"].map(|sign| sign.to_owned() + &size))
            .collect()
    }
}
