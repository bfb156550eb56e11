//! What the user has chosen about the view. It is all that the camera remembers.

use super::{Camera, Scale, Viewport};
use crate::debugger::Zoom;
use crate::grid::{Offset, Region};
use crate::model::Id;
use crate::plan::Timeline;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Zooming {
    /// With bonds: the whole structure if that fits, and else the action.
    #[default]
    Auto,
    /// The whole structure, at any scale.
    Whole,
    Fixed(Scale),
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum SidePanes {
    /// They give way where the whole run then fits.
    #[default]
    Auto,
    Shown,
    Folded,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Choices {
    pub(super) zooming: Zooming,
    /// What a second swap goes back to.
    before_swap: Zooming,
    pub side_panes: SidePanes,
    /// The amoebot that is kept at rest, in place of the larger part.
    pub held: Option<Id>,
    pub shows_ids: bool,
    /// While the view does not follow the action: where it stands, measured from what is at rest.
    pub(super) standing: Option<Viewport>,
}

impl Choices {
    /// How far what is at rest has been displaced since the start.
    pub(super) fn drift(&self, timeline: &Timeline) -> Offset {
        match self.held {
            Some(id) => timeline.structure().body(id).tail - timeline.run().start().body(id).tail,
            None => timeline.extent().drift,
        }
    }

    /// How far what is at rest is displaced from one position to a later one.
    pub fn drift_between(&self, earlier: &Timeline, later: &Timeline) -> Offset {
        self.drift(later) - self.drift(earlier)
    }

    /// The least scale at which the camera shows the action.
    pub(super) fn detail(&self, timeline: &Timeline) -> Scale {
        let digits = (timeline.structure().size() - 1).to_string().len();
        if self.shows_ids { Scale::for_ids(digits) } else { Scale::FULL }
    }

    pub fn is_following(&self) -> bool {
        self.standing.is_none()
    }

    pub fn follow(&mut self) {
        self.standing = None;
    }

    /// Stops following, and keeps this view.
    pub fn stand_at(&mut self, viewport: Viewport, timeline: &Timeline) {
        self.standing = Some(viewport.carried(-self.drift(timeline)));
    }

    /// A view that does not follow the action is brought to a region all the same.
    pub fn bring_into_view(&mut self, region: Region, camera: &Camera, timeline: &Timeline) {
        if !self.is_following() && !camera.main.visible().contains(region) {
            self.stand_at(Viewport::on(region, camera.main.scale, camera.main.area), timeline);
        }
    }

    pub fn hold(&mut self, held: Option<Id>, camera: &Camera, timeline: &Timeline) {
        self.held = held;
        if !self.is_following() {
            self.stand_at(camera.main, timeline);
        }
    }

    /// Lets go of a zoom that has no room for the ids.
    pub fn make_room_for_ids(&mut self, camera: &Camera, timeline: &Timeline) {
        let detail = self.detail(timeline);
        if camera.main.scale < detail {
            self.zooming = Zooming::Auto;
            self.resize_standing(detail);
        }
    }

    pub fn zoom(&mut self, zoom: Zoom, camera: &Camera, timeline: &Timeline) {
        let fitting = Scale::fitting(timeline.structure().region(), camera.main.area.as_size());
        let scale = match zoom {
            Zoom::Auto => return self.zoom_and_follow(Zooming::Auto),
            Zoom::Fit => return self.zoom_and_follow(Zooming::Whole),
            Zoom::Swap => return self.swap(camera),
            Zoom::In => camera.main.scale.closer(),
            Zoom::Out => camera.main.scale.further(),
            Zoom::Close => fitting.max(Scale::ROOMY),
            Zoom::Full => Scale::FULL,
            Zoom::Compact => Scale::COMPACT,
            Zoom::Overview => fitting.min(Scale::LARGEST_DOTS),
        };
        self.zooming = Zooming::Fixed(scale);
        self.resize_standing(scale);
    }

    fn swap(&mut self, camera: &Camera) {
        let zooming = self.zooming;
        if camera.is_swapped {
            self.zoom_and_follow(if zooming == Zooming::Whole {
                self.before_swap
            } else {
                Zooming::Auto
            });
        } else {
            self.zoom_and_follow(Zooming::Whole);
            self.before_swap = zooming;
        }
    }

    fn zoom_and_follow(&mut self, zooming: Zooming) {
        (self.zooming, self.before_swap) = (zooming, Zooming::Auto);
        self.follow();
    }

    fn resize_standing(&mut self, scale: Scale) {
        if let Some(viewport) = &mut self.standing {
            *viewport = viewport.resized(scale, viewport.area);
        }
    }
}
