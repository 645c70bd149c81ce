//! Serves [`Hardware`] through FUSE, as sysfs would: nothing is cached, a read gives the whole
//! value, and a write is one whole value whatever its offset.

use std::ffi::OsStr;
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use fuser::{
    BsdFileFlags, Errno, FileAttr, FileHandle, FileType, Filesystem, FopenFlags, Generation,
    INodeNo, LockOwner, OpenFlags, ReplyAttr, ReplyData, ReplyDirectory, ReplyEntry, ReplyOpen,
    ReplyWrite, Request, TimeOrNow, WriteFlags,
};

use crate::hardware::Hardware;

pub(crate) struct Sysfs {
    hardware: Arc<Mutex<Hardware>>,
    /// Every path that has been seen. An inode's number is its index plus one.
    paths: Mutex<Vec<String>>,
    /// By file handle, what its last read from the start gave.
    values: Mutex<Vec<String>>,
}

/// A test that has failed while it held the hardware must not fail the file system too.
pub(crate) fn present(hardware: &Mutex<Hardware>) -> MutexGuard<'_, Hardware> {
    hardware.lock().unwrap_or_else(|poisoned| poisoned.into_inner())
}

impl Sysfs {
    pub(crate) fn new(hardware: Arc<Mutex<Hardware>>) -> Sysfs {
        Sysfs { hardware, paths: Mutex::new(vec![String::new()]), values: Mutex::default() }
    }

    fn path(&self, inode: INodeNo) -> String {
        self.paths.lock().unwrap()[inode.0 as usize - 1].clone()
    }

    fn child(&self, parent: INodeNo, name: &str) -> INodeNo {
        let path = format!("{}/{name}", self.path(parent)).trim_start_matches('/').to_owned();
        let mut paths = self.paths.lock().unwrap();
        if !paths.contains(&path) {
            paths.push(path.clone());
        }
        INodeNo(paths.iter().position(|known| *known == path).unwrap() as u64 + 1)
    }

    fn names_in(&self, folder: &str) -> Vec<String> {
        let prefix = if folder.is_empty() { String::new() } else { format!("{folder}/") };
        let files = present(&self.hardware).files();
        let below =
            files.iter().filter_map(|(path, _)| path.strip_prefix(&prefix)?.split('/').next());
        let mut names: Vec<String> = below.map(str::to_owned).collect();
        names.dedup();
        names
    }

    fn attributes(&self, ino: INodeNo) -> Result<FileAttr, Errno> {
        let path = self.path(ino);
        let file = present(&self.hardware).files().into_iter().find(|(own, _)| *own == path);
        let (kind, perm) = match file {
            Some((_, mode)) => (FileType::RegularFile, mode),
            None if self.names_in(&path).is_empty() => return Err(Errno::ENOENT),
            None => (FileType::Directory, 0o755),
        };
        let [atime, mtime, ctime, crtime] = [UNIX_EPOCH; 4];
        let [uid, gid, rdev, flags] = [0; 4];
        let (size, blocks, blksize, nlink) = (4096, 0, 4096, 1);
        Ok(FileAttr {
            ino,
            size,
            blocks,
            atime,
            mtime,
            ctime,
            crtime,
            kind,
            perm,
            nlink,
            uid,
            gid,
            rdev,
            blksize,
            flags,
        })
    }
}

impl Filesystem for Sysfs {
    fn lookup(&self, _: &Request, parent: INodeNo, name: &OsStr, reply: ReplyEntry) {
        match self.attributes(self.child(parent, &name.to_string_lossy())) {
            Ok(attributes) => reply.entry(&Duration::ZERO, &attributes, Generation(0)),
            Err(error) => reply.error(error),
        }
    }

    fn getattr(&self, _: &Request, inode: INodeNo, _: Option<FileHandle>, reply: ReplyAttr) {
        match self.attributes(inode) {
            Ok(attributes) => reply.attr(&Duration::ZERO, &attributes),
            Err(error) => reply.error(error),
        }
    }

    /// A shell's `>` truncates, which sysfs ignores.
    #[rustfmt::skip]
    fn setattr(
        &self, request: &Request, inode: INodeNo, _: Option<u32>, _: Option<u32>, _: Option<u32>,
        _: Option<u64>, _: Option<TimeOrNow>, _: Option<TimeOrNow>, _: Option<SystemTime>,
        _: Option<FileHandle>, _: Option<SystemTime>, _: Option<SystemTime>, _: Option<SystemTime>,
        _: Option<BsdFileFlags>, _: bool, reply: ReplyAttr,
    ) {
        self.getattr(request, inode, None, reply);
    }

    fn readdir(
        &self,
        _: &Request,
        inode: INodeNo,
        _: FileHandle,
        offset: u64,
        mut reply: ReplyDirectory,
    ) {
        for (index, name) in
            self.names_in(&self.path(inode)).iter().enumerate().skip(offset as usize)
        {
            let child = self.child(inode, name);
            let kind = self.attributes(child).map_or(FileType::Directory, |each| each.kind);
            if reply.add(child, index as u64 + 1, kind, name) {
                break;
            }
        }
        reply.ok();
    }

    /// The program runs as a member of the files' group.
    fn open(&self, _: &Request, inode: INodeNo, flags: OpenFlags, _: bool, reply: ReplyOpen) {
        let needed = match flags.0 & libc::O_ACCMODE {
            libc::O_RDONLY => 0o040,
            libc::O_WRONLY => 0o020,
            _ => 0o060,
        };
        match self.attributes(inode) {
            Ok(attributes) if attributes.perm & needed == needed => {
                let mut values = self.values.lock().unwrap();
                values.push(String::new());
                reply.opened(FileHandle(values.len() as u64 - 1), FopenFlags::FOPEN_DIRECT_IO);
            }
            Ok(_) => reply.error(Errno::EACCES),
            Err(error) => reply.error(error),
        }
    }

    #[rustfmt::skip]
    fn read(
        &self, _: &Request, inode: INodeNo, handle: FileHandle, offset: u64, size: u32,
        _: OpenFlags, _: Option<LockOwner>, reply: ReplyData,
    ) {
        let value = &mut self.values.lock().unwrap()[handle.0 as usize];
        if offset == 0 {
            match present(&self.hardware).read(&self.path(inode)) {
                Ok(fresh) => *value = fresh,
                Err(error) => return reply.error(error),
            }
        }
        let rest = value.as_bytes().get(offset as usize..).unwrap_or_default();
        reply.data(&rest[..rest.len().min(size as usize)]);
    }

    #[rustfmt::skip]
    fn write(
        &self, _: &Request, inode: INodeNo, _: FileHandle, _: u64, data: &[u8], _: WriteFlags,
        _: OpenFlags, _: Option<LockOwner>, reply: ReplyWrite,
    ) {
        match present(&self.hardware).write(&self.path(inode), &String::from_utf8_lossy(data)) {
            Ok(()) => reply.written(data.len() as u32),
            Err(error) => reply.error(error),
        }
    }
}
