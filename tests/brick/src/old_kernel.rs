//! Makes a copy of the ARM program for which the kernel is the brick's Linux 4.14.
//!
//! QEMU answers newer system calls itself, and no filter on this computer can tell those from the
//! older ones. So in the copy each `svc` instruction branches to a few more, which answer ENOSYS
//! when the call's number is one that 4.14 does not have.

const SVC: u32 = 0xef00_0000;
const BRANCH: u32 = 0xea00_0000;

/// `mov r7, #n`, which gives a number under 256. Such a call is old, and may have no stack to use.
const SMALL_NUMBER: u32 = 0xe3a0_7000;

/// The last call of 4.14 is `statx`, 397. ARM's private calls begin at 0xf0000.
const FILTER: [u32; 14] = [
    0xe92d_0300, // push {r8, r9}
    0xe10f_8000, // mrs r8, cpsr
    0xe247_9f63, // sub r9, r7, #396
    0xe249_9002, // sub r9, r9, #2
    0xe359_0801, // cmp r9, #0x10000
    0x33e0_0025, // mvncc r0, #37, which is -ENOSYS
    0x3a00_0003, // bcc to the second msr
    0xe128_f008, // msr cpsr_f, r8
    0xe8bd_0300, // pop {r8, r9}
    SVC,
    BRANCH,      // back
    0xe128_f008, // msr cpsr_f, r8
    0xe8bd_0300, // pop {r8, r9}
    BRANCH,      // back
];

const PAGE: usize = 0x1_0000;
const PT_LOAD: u32 = 1;
const PT_GNU_STACK: u32 = 0x6474_e551;
const SHF_EXECINSTR: u32 = 4;
const READ_AND_EXECUTE: u32 = 5;

fn word(elf: &[u8], at: usize) -> u32 {
    u32::from_le_bytes(elf[at..at + 4].try_into().unwrap())
}

/// Where each header of a table starts, given where the file says the table is and how large.
fn headers(elf: &[u8], offset_at: usize, sizes_at: usize) -> Vec<usize> {
    let (first, sizes) = (word(elf, offset_at) as usize, word(elf, sizes_at) as usize);
    (0..sizes >> 16).map(|index| first + index * (sizes & 0xffff)).collect()
}

fn branch(from: u32, to: u32) -> u32 {
    BRANCH | (to.wrapping_sub(from + 8) >> 2 & 0x00ff_ffff)
}

/// The bytes of the copy.
pub(crate) fn patched(mut elf: Vec<u8>) -> Vec<u8> {
    let (segments, sections) = (headers(&elf, 28, 42), headers(&elf, 32, 46));
    let loaded = segments.iter().filter(|&&at| word(&elf, at) == PT_LOAD);
    let end = loaded.map(|&at| word(&elf, at + 8) + word(&elf, at + 20)).max().unwrap();
    let (base, mut filters) = (end.next_multiple_of(PAGE as u32), Vec::new());
    for section in sections {
        let [flags, address, offset, size] = [8, 12, 16, 20].map(|at| word(&elf, section + at));
        for into in (4..size).step_by(4).filter(|_| flags & SHF_EXECINSTR != 0) {
            let (at, site) = ((offset + into) as usize, address + into);
            if word(&elf, at) == SVC && word(&elf, at - 4) & !0xff != SMALL_NUMBER {
                let here = |filters: &Vec<u32>| base + 4 * filters.len() as u32;
                elf[at..at + 4].copy_from_slice(&branch(site, here(&filters)).to_le_bytes());
                for each in FILTER {
                    filters.push(if each == BRANCH {
                        branch(here(&filters), site + 4)
                    } else {
                        each
                    });
                }
            }
        }
    }
    // The filters become a segment in the place of one that only describes the stack.
    let spare = *segments.iter().find(|&&at| word(&elf, at) == PT_GNU_STACK).unwrap();
    elf.resize(elf.len().next_multiple_of(PAGE), 0);
    let (offset, size) = (elf.len() as u32, 4 * filters.len() as u32);
    let header = [PT_LOAD, offset, base, base, size, size, READ_AND_EXECUTE, PAGE as u32];
    elf[spare..spare + 32].copy_from_slice(header.map(u32::to_le_bytes).as_flattened());
    elf.extend(filters.into_iter().flat_map(u32::to_le_bytes));
    elf
}
