//! Follows the operators of a page, and of the forms that it draws.

use std::collections::HashMap;
use std::rc::Rc;
use std::sync::Arc;

use hayro_syntax::content::UntypedIter;
use hayro_syntax::object::{Array, Dict, Name, Object, ObjectIdentifier, Stream};
use hayro_syntax::page::{Page, Resources};
use kurbo::{Affine, BezPath, PathEl, Shape};

use super::colour::{ColourSpace, name_of};
use super::font::Font;
use super::layers::{Layer, LayerStates};
use super::painter::{Painter, Painting};
use super::state::State;
use super::text::{TextPen, Typesetter};
use super::{PagePlace, image, stream};
use crate::finding::Finding;
use crate::formats::reader::damaged;
use crate::formats::{ReadOptions, limits};
use crate::geometry::{Point, Rect};
use crate::parts::{Colour, FillRule, ImageFile, Piece, Style};

/// The parser stops without a word at content that it cannot read. This operator is added to tell that from the end.
const END: &[u8] = b"nestdEnd";

/// The operators that change nothing that is cut, and those that are passed over if their operands do not fit.
const OTHER_OPERATORS: &str = "ET J j M i ri MP DP d0 d1 BI ID EI h w d gs CS cs Do Tm Td TD \" Tc Tw Tz TL Ts Tr Tf";

/// What lasts through the whole file.
pub struct Interpreter<'a> {
    pub painter: Painter<'a>,
    layer_states: LayerStates,
    typesetter: Typesetter,
    fonts: HashMap<ObjectIdentifier, Rc<Font>>,
    /// The unpacked content of each form.
    forms: HashMap<ObjectIdentifier, Rc<[u8]>>,
    images: HashMap<ObjectIdentifier, Option<Arc<ImageFile>>>,
    pixels_left: usize,
    /// What the file has used of the limits.
    bytes: usize,
    depth: usize,
}

/// What lasts through one page or form.
struct Content<'r, 'pdf> {
    resources: &'r Resources<'pdf>,
    state: State,
    saved: Vec<State>,
    layer: Layer,
    /// The layer round each stretch of marked content that is open.
    outer_layers: Vec<Layer>,
    /// In the job's coordinates.
    path: BezPath,
    /// The path becomes a clip once it is painted.
    clips: bool,
    /// How many stretches are open in which operators of later versions may stand.
    extensions: usize,
    spaces: HashMap<Vec<u8>, ColourSpace>,
}

impl<'a> Interpreter<'a> {
    pub fn new(catalogue: &Dict, options: &ReadOptions<'a>) -> Self {
        Self {
            painter: Painter::new(options),
            layer_states: LayerStates::new(catalogue),
            typesetter: Typesetter::default(),
            fonts: HashMap::new(),
            forms: HashMap::new(),
            images: HashMap::new(),
            pixels_left: image::MOST_PIXELS,
            bytes: 0,
            depth: 0,
        }
    }

    pub fn page(&mut self, page: &Page, place: PagePlace) -> Result<Piece, Finding> {
        let streams: Vec<_> = match page.raw().get::<Array>("Contents") {
            Some(all) => {
                let mut streams = all.flex_iter();
                all.raw_iter().map(|_| streams.next::<Stream>()).collect()
            }
            None => Vec::from_iter(page.raw().get_ref("Contents").map(|_| page.raw().get("Contents"))),
        };
        let mut bytes = Vec::new();
        for stream in streams {
            bytes.extend(stream::unpacked(&stream.ok_or_else(|| damaged("lacks some of its content"))?)?);
            bytes.push(b'\n');
            limits::PDF_CONTENT.check(bytes.len())?;
        }
        self.painter.page = place.area;
        self.run(&bytes, Content::new(page.resources(), State::new(place), Layer::default()))?;
        self.painter.finish_page(std::mem::take(&mut self.typesetter.lines))
    }

    fn run(&mut self, bytes: &[u8], mut content: Content) -> Result<(), Finding> {
        self.bytes += bytes.len();
        limits::PDF_CONTENT.check(self.bytes)?;
        let bytes = [bytes, b"\n", END].concat();
        let mut instructions = UntypedIter::new(&bytes);
        while let Some(instruction) = instructions.next() {
            let operator: &[u8] = instruction.operator;
            if operator == END {
                return Ok(());
            }
            let operands: Vec<_> = instruction.operands().collect();
            let numbers: Vec<_> = operands.iter().filter_map(|operand| number(operand)).collect();
            if !(content.build_path(operator, &numbers)?
                || content.set_state(operator, &operands, &numbers)?
                || self.write(operator, &operands, &numbers, &mut content)?)
            {
                self.draw(operator, &operands, &mut content)?;
            }
        }
        Err(damaged("has content that cannot be read to its end"))
    }

    /// The operators that paint, and those that begin and end a layer.
    fn draw(&mut self, operator: &[u8], operands: &[&Object], content: &mut Content) -> Result<(), Finding> {
        if matches!(operator, b"s" | b"b" | b"b*") && !content.path.elements().is_empty() {
            content.path.close_path();
        }
        let rule = if operator.ends_with(b"*") { FillRule::EvenOdd } else { FillRule::NonZero };
        match (operator, operands) {
            (b"S" | b"s", _) => self.paint(Some(Painting::Stroke), content)?,
            (b"f" | b"F" | b"f*", _) => self.paint(Some(Painting::Fill(rule)), content)?,
            (b"B" | b"B*" | b"b" | b"b*", _) => self.paint(Some(Painting::Both(rule)), content)?,
            (b"n", _) => self.paint(None, content)?,
            (b"W" | b"W*", _) => content.clips = true,
            // A gradient fills the clip, which is the shape that was drawn.
            (b"sh", _) => {
                let mut state = content.state.clone();
                state.fill.set(ColourSpace::Other, &[]);
                match &state.clip {
                    Some(clip) => self.painter.path(
                        clip.path.clone(),
                        Painting::Fill(FillRule::EvenOdd),
                        &state,
                        &content.layer,
                    )?,
                    None => self.painter.skipped.add("gradient"),
                }
            }
            (b"BI", [Object::Stream(image)]) => self.image(image, content, &content.layer)?,
            (b"Do", [Object::Name(name)]) => match content.resources.get_x_object(name) {
                Some(object) => self.object(&object, content)?,
                None => self.painter.skipped.add_geometry(format!("form {} that is not in the file", name_of(name))),
            },
            (b"BMC" | b"BDC", _) => {
                content.outer_layers.push(content.layer.clone());
                limits::ENTITIES.check(content.outer_layers.len())?;
                if let [Object::Name(tag), Object::Name(name)] = operands
                    && matches!(&**tag, b"OC" | b"Layer")
                    && let Some(properties) = content.resources.properties.get(name)
                {
                    content.layer = self.layer_states.inside(&content.layer, &properties);
                }
            }
            (b"EMC", _) => content.layer = content.outer_layers.pop().unwrap_or(content.layer.clone()),
            (b"BX", _) => content.extensions += 1,
            (b"EX", _) => content.extensions = content.extensions.saturating_sub(1),
            _ if content.extensions > 0 || OTHER_OPERATORS.split(' ').any(|known| known.as_bytes() == operator) => {}
            // It may be all that is left of a line or of a whole hole.
            _ => {
                return Err(damaged(format!(
                    "has \"{}\", which is no operator of PDF",
                    operator[..operator.len().min(20)].escape_ascii()
                )));
            }
        }
        Ok(())
    }

    fn paint(&mut self, painting: Option<Painting>, content: &mut Content) -> Result<(), Finding> {
        let path = std::mem::take(&mut content.path);
        let clip = std::mem::take(&mut content.clips).then(|| path.clone());
        if let Some(painting) = painting.filter(|_| !path.elements().is_empty()) {
            self.painter.path(path, painting, &content.state, &content.layer)?;
        }
        clip.into_iter().for_each(|clip| content.state.clip_to(clip));
        Ok(())
    }

    /// Draws an image or a form.
    fn object(&mut self, object: &Stream, content: &Content) -> Result<(), Finding> {
        let entries = object.dict();
        let layer =
            entries.get("OC").map_or(content.layer.clone(), |own| self.layer_states.inside(&content.layer, &own));
        if entries.get::<Name>("Subtype").as_deref() == Some(b"Image") {
            return self.image(object, content, &layer);
        }
        self.painter.count()?;
        if entries.contains_key("Group") && content.state.fill.is_transparent {
            self.painter.skipped.add("invisible group");
            return Ok(());
        }
        let mut state = content.state.clone();
        state.is_masked_from_outside |= state.is_masked && entries.contains_key("Group");
        state.map *= entries.get("Matrix").map_or(Affine::IDENTITY, Affine::new);
        if let Some([x0, y0, x1, y1]) = entries.get::<[f64; 4]>("BBox") {
            state.clip_to(state.map * Rect::new(x0, y0, x1, y1).to_path(0.0));
        }
        let bytes = match self.forms.get(&object.obj_id()) {
            Some(bytes) => bytes.clone(),
            None => stream::unpacked(object)?.into(),
        };
        self.forms.insert(object.obj_id(), bytes.clone());
        let own = entries.get("Resources").map(Resources::new);
        self.depth += 1;
        limits::BLOCK_DEPTH.check(self.depth)?;
        self.run(&bytes, Content::new(own.as_ref().unwrap_or(content.resources), state, layer))?;
        self.depth -= 1;
        Ok(())
    }

    fn image(&mut self, image: &Stream, content: &Content, layer: &Layer) -> Result<(), Finding> {
        let state = &content.state;
        let Some(style) = self.painter.style("image", Some(&state.fill).filter(|coat| !coat.is_transparent), layer)
        else {
            return Ok(());
        };
        // An image within the content has no number, and none is shared.
        let id = image.dict().obj_id();
        let file = match id.and_then(|id| self.images.get(&id)) {
            Some(file) => file.clone(),
            None => image::file(image, &content.resources.color_spaces, state.fill.rgb, &mut self.pixels_left),
        };
        self.images.extend(id.map(|id| (id, file.clone())));
        self.painter.image(file, Style { colour: Colour::default(), ..style }, state)
    }

    /// The operators of text. False for any other.
    fn write(
        &mut self,
        operator: &[u8],
        operands: &[&Object],
        numbers: &[f64],
        content: &mut Content,
    ) -> Result<bool, Finding> {
        let text = &mut content.state.text;
        match (operator, numbers) {
            (b"BT", _) => self.typesetter.start_at(Affine::IDENTITY),
            (b"Tm", &[a, b, c, d, e, f]) => self.typesetter.start_at(Affine::new([a, b, c, d, e, f])),
            (b"Td", &[x, y]) => self.typesetter.next_line(x, y),
            (b"TD", &[x, y]) => {
                text.leading = -y;
                self.typesetter.next_line(x, y);
            }
            (b"T*" | b"'", _) => self.typesetter.next_line(0.0, -text.leading),
            (b"\"", &[word_spacing, letter_spacing]) => {
                text.word_spacing = word_spacing;
                text.letter_spacing = letter_spacing;
                self.typesetter.next_line(0.0, -text.leading);
            }
            (b"Tc", &[spacing]) => text.letter_spacing = spacing,
            (b"Tw", &[spacing]) => text.word_spacing = spacing,
            (b"Tz", &[percent]) => text.stretch = percent / 100.0,
            (b"TL", &[leading]) => text.leading = leading,
            (b"Ts", &[rise]) => text.rise = rise,
            (b"Tr", &[mode]) => text.mode = mode as u8,
            (b"Tf", &[size]) => {
                text.size = size;
                text.font = self.font(operands[0], content.resources);
            }
            (b"Tj" | b"TJ", _) => {}
            _ => return Ok(false),
        }
        if let (b"Tj" | b"TJ" | b"'" | b"\"", Some(shown)) = (operator, operands.last()) {
            self.show(shown, content)?;
        }
        Ok(true)
    }

    fn font(&mut self, name: &Object, resources: &Resources) -> Rc<Font> {
        let Object::Name(name) = name else { return Rc::default() };
        let read = || Rc::new(Font::new(&resources.get_font(name).unwrap_or_default()));
        match resources.fonts.get_ref(name) {
            Some(reference) => self.fonts.entry(reference.into()).or_insert_with(read).clone(),
            None => read(),
        }
    }

    /// `shown` is a string, or a list of strings and of steps back in thousandths of the font size.
    fn show(&mut self, shown: &Object, Content { state, layer, .. }: &Content) -> Result<(), Finding> {
        let coat = [Some(&state.fill), Some(&state.stroke), Some(&state.fill), None][usize::from(state.text.mode % 4)];
        let style = self.painter.style("text", coat.filter(|coat| coat.shows()), layer);
        let font = state.text.font.face.clone();
        let pen = style.map(|style| TextPen { style, font, is_hollow: state.text.mode % 4 == 1 });
        let element = self.painter.count()?;
        let items = if let Object::Array(items) = shown { items.iter().collect() } else { vec![shown.clone()] };
        for item in items {
            match item {
                Object::String(string) => {
                    limits::LETTERS.check(self.typesetter.lines.len() + string.as_bytes().len())?;
                    self.typesetter.show(string.as_bytes(), state, pen.as_ref(), element);
                }
                other => self.typesetter.advance(number(&other).unwrap_or(0.0) / -1000.0, state),
            }
        }
        Ok(())
    }
}

impl<'r, 'pdf> Content<'r, 'pdf> {
    fn new(resources: &'r Resources<'pdf>, state: State, layer: Layer) -> Self {
        Self {
            resources,
            state,
            saved: Vec::new(),
            layer,
            outer_layers: Vec::new(),
            path: BezPath::new(),
            clips: false,
            extensions: 0,
            spaces: HashMap::new(),
        }
    }

    /// The operators that add to the path, and the one that moves it. False for any other.
    fn build_path(&mut self, operator: &[u8], numbers: &[f64]) -> Result<bool, Finding> {
        let map = self.state.map;
        let point = |x, y| map * Point::new(x, y);
        let current = self.path.current_position();
        // A subpath that goes on after it was closed is a new one.
        if let (b"l" | b"c" | b"v" | b"y", Some(start)) = (operator, current)
            && self.path.elements().last() == Some(&PathEl::ClosePath)
        {
            self.path.move_to(start);
        }
        match (operator, numbers, current) {
            (b"m", &[x, y], _) | (b"l", &[x, y], None) => self.path.move_to(point(x, y)),
            (b"l", &[x, y], Some(_)) => self.path.line_to(point(x, y)),
            (b"c", &[x1, y1, x2, y2, x, y], Some(_)) => self.path.curve_to(point(x1, y1), point(x2, y2), point(x, y)),
            (b"v", &[x2, y2, x, y], Some(current)) => self.path.curve_to(current, point(x2, y2), point(x, y)),
            (b"y", &[x1, y1, x, y], Some(_)) => self.path.curve_to(point(x1, y1), point(x, y), point(x, y)),
            (b"h", _, Some(_)) => self.path.close_path(),
            (b"re", &[x, y, width, height], _) => {
                self.path.extend(Rect::new(x, y, x + width, y + height).path_elements(0.0).map(|step| map * step));
            }
            (b"cm", &[a, b, c, d, e, f], _) => self.state.map *= Affine::new([a, b, c, d, e, f]),
            (b"m" | b"l" | b"c" | b"v" | b"y" | b"re" | b"cm", ..) => {
                return Err(damaged(format!("has a \"{}\" operator that cannot be read", operator.escape_ascii())));
            }
            _ => return Ok(false),
        }
        limits::VERTICES.check(self.path.elements().len()).map(|()| true)
    }

    /// The operators that set how paths are painted. False for any other.
    fn set_state(&mut self, operator: &[u8], operands: &[&Object], numbers: &[f64]) -> Result<bool, Finding> {
        let state = &mut self.state;
        // The operators for strokes are those for fills in capitals.
        let coat = if operator.iter().all(u8::is_ascii_uppercase) { &mut state.stroke } else { &mut state.fill };
        match (operator, operands) {
            (b"G" | b"g" | b"RG" | b"rg" | b"K" | b"k", _) => coat.set(ColourSpace::Device(numbers.len()), numbers),
            (b"SC" | b"sc" | b"SCN" | b"scn", _) => coat.set(coat.space.clone(), numbers),
            (b"CS" | b"cs", [space @ Object::Name(name)]) => {
                let read = || ColourSpace::new(space, &self.resources.color_spaces);
                coat.set(self.spaces.entry(name.to_vec()).or_insert_with(read).clone(), &[]);
            }
            (b"q", _) => self.saved.push(state.clone()),
            (b"Q", _) => self.saved.pop().into_iter().for_each(|saved| *state = saved),
            (b"w", [Object::Number(width)]) => state.line_width = width.as_f64(),
            (b"d", [Object::Array(lengths), _]) => state.set_dashes(lengths),
            (b"gs", [Object::Name(name)]) => state.set(&self.resources.get_ext_g_state(name).unwrap_or_default()),
            _ => return Ok(false),
        }
        limits::ENTITIES.check(self.saved.len()).map(|()| true)
    }
}

fn number(operand: &Object) -> Option<f64> {
    if let Object::Number(number) = operand { Some(number.as_f64()) } else { None }
}
