//! A problem's further resources, and the blocks that take capacity away.

use super::{Problem, check_room_beside, edit};
use crate::model::error::at_index;
use crate::model::range::Range;
use crate::model::{Error, ErrorKind, MAX_RESOURCES, Rect, Resource};
use std::sync::Arc;

/// The most blocks that a problem may hold.
const MAX_BLOCKS: usize = 100_000;

impl Problem {
    /// Adds a further resource beside the box's height, and returns its index. Rectangles and blocks
    /// name their [demands](Rect::with_demand) by that.
    ///
    /// If no rectangle has any area and the box's height is not given, that height is 0.
    pub fn add_resource(&mut self, resource: Resource) -> Result<usize, Error> {
        if self.resources.len() == MAX_RESOURCES {
            return Err(Error::too_many(MAX_RESOURCES, "further resources"));
        }
        add_resource(&mut self.resources, ("resource", MAX_RESOURCES), resource)
    }

    /// Puts `resource` in place of the one at `index`.
    pub fn replace_resource(&mut self, index: usize, resource: Resource) -> Result<(), Error> {
        replace_resource(&mut self.resources, "resource", index, resource)
    }

    /// The further resource at `index`.
    pub fn resource(&self, index: usize) -> Result<&Resource, Error> {
        at_index("resource", &self.resources, index)
    }

    /// The further resources, in the order of input.
    pub fn resources(&self) -> &[Resource] {
        &self.resources
    }

    /// Adds a block, which is capacity that is not there, and returns its index among the blocks.
    ///
    /// It has a fixed x, in contiguous mode a fixed y, and perhaps demands. It counts towards no
    /// objective, has no placement, and may lie outside the box. Blocks may overlap. On a shared
    /// resource they then add up, to at most the capacity. The gap is kept around a block too.
    pub fn add_block(&mut self, block: Rect) -> Result<usize, Error> {
        let index = self.blocks.len();
        if index == MAX_BLOCKS {
            return Err(Error::too_many(MAX_BLOCKS, "blocks"));
        }
        self.check_block(&block, index)?;
        check_room_beside(&block)?;
        edit(&mut self.blocks, 1)?.push(block);
        Ok(index)
    }

    /// Puts `block` in place of the one at `index`.
    pub fn replace_block(&mut self, index: usize, block: Rect) -> Result<(), Error> {
        self.block(index)?;
        self.check_block(&block, index)?;
        check_room_beside(&block)?;
        edit(&mut self.blocks, 0)?[index] = block;
        Ok(())
    }

    /// Removes the block at `index`. The index of each later one falls by 1.
    pub fn remove_block(&mut self, index: usize) -> Result<(), Error> {
        self.block(index)?;
        edit(&mut self.blocks, 0)?.remove(index);
        Ok(())
    }

    /// The block at `index`.
    pub fn block(&self, index: usize) -> Result<&Rect, Error> {
        at_index("block", &self.blocks, index)
    }

    /// The blocks, in the order of input.
    pub fn blocks(&self) -> &[Rect] {
        &self.blocks
    }

    /// Removes every block.
    pub fn clear_blocks(&mut self) {
        self.blocks = Arc::default();
    }
}

/// Adds to a list that holds at most `most` of this `kind`, and returns the index.
pub(super) fn add_resource(
    list: &mut Vec<Resource>,
    (kind, most): (&str, usize),
    resource: Resource,
) -> Result<usize, Error> {
    if list.len() == most {
        return Err(Error::too_many(most, &format!("{kind}s")));
    }
    check_capacity(&resource, kind, list.len())?;
    list.push(resource);
    Ok(list.len() - 1)
}

pub(super) fn replace_resource(
    list: &mut [Resource],
    kind: &str,
    index: usize,
    resource: Resource,
) -> Result<(), Error> {
    at_index(kind, list, index)?;
    check_capacity(&resource, kind, index)?;
    list[index] = resource;
    Ok(())
}

fn check_capacity(resource: &Resource, kind: &str, index: usize) -> Result<(), Error> {
    let what = || format!("the capacity of {}", resource.label_as(kind, index));
    if resource.is_unlimited() && kind != "pool" {
        let message = format!("{} is unlimited, which only that of a pool may be", what());
        return Err(Error::new(ErrorKind::InvalidValue, message));
    }
    Range::NotNegative.check(Some(resource.capacity()), what)
}
