//! Loads a program into the ARM model, steps it from a Rust loop, and reads its registers.
//!
//! The community books are other people's work, so their export is not here. ACL2 8.7 makes it:
//!
//! ```sh
//! cargo acl2 export --system kestrel/arm/step arm::step -o arm.lsp
//! ```

mod model {
    acl2::include_acl2!("arm.lsp", guard_checking = t, non_executable = runtime);
}

/// Sums the numbers from r1 down to 1 into r0.
const PROGRAM: [u32; 4] = [
    0xE3A0_0000, // mov r0, #0
    0xE080_0001, // add r0, r0, r1
    0xE251_1001, // subs r1, r1, #1
    0x1AFF_FFFC, // bne to the add
];
const PC: usize = 15;

fn main() -> Result<(), acl2::Error> {
    // Of its 4 GiB of memory, only the pages that are written take any.
    let mut cpu = model::Arm::default();
    let code: Vec<u8> = PROGRAM.into_iter().flat_map(u32::to_le_bytes).collect();
    cpu.fields_mut().memory_mut()[..code.len()].copy_from_slice(&code);
    cpu.fields_mut().registers_mut()[1] = 100;

    let mut steps = 0;
    while (cpu.fields().registers()[PC] as usize) < code.len() {
        model::step(&mut cpu)?;
        let error = cpu.fields().error();
        if !error.is_nil() {
            return Err(acl2::Error::custom(format!("the model has stopped with {error}")));
        }
        steps += 1;
    }
    let sum: u32 = cpu.fields().registers()[0];
    println!("After {steps} steps, r0 is {sum} and the flags are {:04b}.", cpu.fields().apsr() >> 28);
    Ok(())
}
