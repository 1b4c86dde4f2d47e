//! A problem's further resources, and the blocks that take capacity away.

use super::{Problem, check_room_beside, edit};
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
        let index = self.resources.len();
        if index == MAX_RESOURCES {
            let message = format!("a problem holds at most {MAX_RESOURCES} further resources");
            return Err(Error::new(ErrorKind::TooLarge, message));
        }
        check_capacity(&resource, index)?;
        self.resources.push(resource);
        Ok(index)
    }

    /// Puts `resource` in place of the one at `index`.
    pub fn replace_resource(&mut self, index: usize, resource: Resource) -> Result<(), Error> {
        self.resource(index)?;
        check_capacity(&resource, index)?;
        self.resources[index] = resource;
        Ok(())
    }

    /// The further resource at `index`.
    pub fn resource(&self, index: usize) -> Result<&Resource, Error> {
        self.resources.get(index).ok_or_else(|| {
            let message =
                format!("there is no resource {index}: the count is {}", self.resources.len());
            Error::new(ErrorKind::BadIndex, message)
        })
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
            let message = format!("a problem holds at most {MAX_BLOCKS} blocks");
            return Err(Error::new(ErrorKind::TooLarge, message));
        }
        self.check_block(&block, index)?;
        check_room_beside(&block)?;
        edit(&mut self.blocks, 1)?.push(block);
        Ok(index)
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

fn check_capacity(resource: &Resource, index: usize) -> Result<(), Error> {
    let what = || format!("the capacity of {}", resource.label(index));
    Range::NotNegative.check(Some(resource.capacity()), what)
}
