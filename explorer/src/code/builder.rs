//! The state of the compiler, and the means to emit instructions.

use super::*;
use rustc_hash::FxHashMap;
use vantage_frontend::core::{Definition, TypeKind, VarId};

pub(super) struct Builder<'p> {
    pub code: Code<'p>,
    /// The number of the first constructor of each type.
    pub first_constructor: Vec<u32>,
    /// The variables whose values are the same in every state.
    pub constants: FxHashMap<VarId, Value>,
    pub body: Body,
    /// The site of the instructions being emitted.
    pub site: SiteId,
    pub widest_call: usize,
    /// The library's function that stands in for `Domain.spawn`, if the program has keys.
    pub spawn_with_keys: Option<VarId>,
    pub error: Option<Diagnostic>,
}

/// The function being compiled.
#[derive(Default)]
pub(super) struct Body {
    code: Vec<Instruction>,
    pub variables: FxHashMap<VarId, Register>,
    /// Registers from here on are free. They are taken and given back like a stack.
    pub free: Register,
    registers: Register,
    pub handler: Option<Handler>,
    /// Jumps name a label until the function is finished.
    labels: Vec<u32>,
}

impl<'p> Builder<'p> {
    pub fn new(program: &'p Program) -> Self {
        let mut constructors = Vec::from(
            [("false", 0), ("true", 1), ("()", 0), ("<padding>", 0)]
                .map(|(name, tag)| Constructor::constant(name, tag)),
        );
        let first_constructor = program.types.iter().map(|declaration| match &declaration.kind {
            TypeKind::Variant(declared) if declared.first().is_some_and(|c| c.name == "()") => 2,
            TypeKind::Variant(declared) => {
                constructors.extend((0..).zip(declared).map(|(tag, c)| Constructor {
                    name: &c.name,
                    tag,
                    transparent: c.transparent,
                }));
                (constructors.len() - declared.len()) as u32
            }
            _ => 0,
        });
        let first_constructor = first_constructor.collect();
        let filler = constructors.len() as u32;
        constructors.push(Constructor::constant("Obj.magic ()", 0));
        let start = Site {
            span: Span { file: program.file, start: 0, end: 0 },
            result: None,
            operand: None,
        };
        Builder {
            code: Code {
                program,
                functions: Vec::new(),
                sites: vec![start],
                constructors,
                filler,
                refusals: Vec::new(),
                statics: Heap::default(),
                texts: Texts::default(),
                runtime: Runtime::default(),
            },
            first_constructor,
            constants: FxHashMap::default(),
            body: Body::default(),
            site: NO_SITE,
            widest_call: 1,
            spawn_with_keys: (0..program.variables.len() as u32).map(VarId).find(|&id| {
                program[id].name == "Domain._spawn_with_keys"
                    && program.is_in_library(program[id].span)
            }),
            error: None,
        }
    }

    pub fn finish(mut self) -> Result<Code<'p>, Box<Diagnostic>> {
        self.make_exceptions();
        let top_level = self.reserve();
        self.function(top_level, 1, false, |this| {
            for definition in &this.code.program.definitions {
                match definition {
                    Definition::Functions(group, _) => this.function_group(group),
                    Definition::Values { bindings, .. } => this.bindings(bindings),
                    Definition::Ghost { .. } => {}
                }
            }
            let unit = this.constant(Value::UNIT);
            this.emit(Op::Return, DISCARD, &[unit]);
        });
        self.code.runtime.top_level = self.make_static(Shape::Closure(top_level), &[]);
        self.make_runtime();
        self.error.map_or(Ok(self.code), |error| Err(error.into()))
    }

    pub fn reserve(&mut self) -> FunctionId {
        self.code.functions.push(Function::default());
        self.code.functions.len() as FunctionId - 1
    }

    /// Compiles a function whose instructions `emit` emits. Its parameters are in registers 1, 2, ...
    pub fn function(
        &mut self,
        id: FunctionId,
        arity: usize,
        is_library: bool,
        emit: impl FnOnce(&mut Self),
    ) {
        let free = arity as Register + 1;
        let outer =
            std::mem::replace(&mut self.body, Body { free, registers: free, ..Body::default() });
        let site = std::mem::replace(&mut self.site, NO_SITE);
        emit(self);
        self.site = site;
        let Body { mut code, registers, labels, .. } = std::mem::replace(&mut self.body, outer);
        for instruction in &mut code {
            if let Op::Jump(target) | Op::JumpUnless(target) = &mut instruction.op {
                *target = labels[*target as usize];
            }
            instruction
                .handler
                .iter_mut()
                .for_each(|handler| handler.target = labels[handler.target as usize]);
        }
        super::liveness::annotate(&mut code);
        self.code.functions[id as usize] =
            Function { arity, registers: registers as usize, is_library, code };
    }

    pub fn register(&mut self) -> Register {
        self.body.free += 1;
        self.body.registers = self.body.registers.max(self.body.free);
        self.body.free - 1
    }

    pub fn emit(&mut self, op: Op, to: Register, args: &[Register]) {
        let (site, handler, live, live_across) =
            (self.site, self.body.handler, Bits::default(), Bits::default());
        self.body.code.push(Instruction {
            op,
            to,
            args: args.into(),
            site,
            handler,
            live,
            live_across,
        });
    }

    /// Emits `op` into a new register.
    pub fn compute(&mut self, op: Op, args: &[Register]) -> Register {
        let to = self.register();
        self.emit(op, to, args);
        to
    }

    pub fn constant(&mut self, value: Value) -> Register {
        self.compute(Op::Constant(value), &[])
    }

    pub fn label(&mut self) -> u32 {
        self.body.labels.push(0);
        self.body.labels.len() as u32 - 1
    }

    pub fn place(&mut self, label: u32) {
        self.body.labels[label as usize] = self.body.code.len() as u32;
    }

    pub fn jump(&mut self, label: u32) {
        self.emit(Op::Jump(label), DISCARD, &[]);
    }

    pub fn jump_unless(&mut self, condition: Register, label: u32) {
        self.emit(Op::JumpUnless(label), DISCARD, &[condition]);
    }

    /// Emits `body` under a handler, which the caller places.
    pub fn handling(
        &mut self,
        names_assert_failure: bool,
        body: impl FnOnce(&mut Self),
    ) -> Handler {
        let expects_assert_failure = names_assert_failure
            || self.body.handler.is_some_and(|outer| outer.expects_assert_failure);
        let handler =
            Handler { target: self.label(), register: self.register(), expects_assert_failure };
        self.register();
        let outer = self.body.handler.replace(handler);
        body(self);
        self.body.handler = outer;
        handler
    }

    /// Later instructions belong to `site`, if it is in one of the user's files.
    pub fn move_to(&mut self, site: Site<'p>) {
        self.site = NO_SITE;
        if !self.code.program.is_in_library(site.span) {
            self.site = self.code.sites.len() as SiteId;
            self.code.sites.push(site);
        }
    }

    pub fn move_to_span(&mut self, span: Span) {
        self.move_to(Site { span, result: None, operand: None });
    }
}
