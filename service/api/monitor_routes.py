"""The route that places monitors."""

from fastapi import Response

from service import operations
from service.api.admission import Lanes
from service.api.routing import Name, new_router
from service.schemas import Monitors, MonitorsRequest

router = new_router("monitors")


@router.post("/networks/{name}/monitors", response_model=Monitors)
async def place_monitors(lanes: Lanes, name: Name, request: MonitorsRequest) -> Response:
    """The nodes to watch before an outbreak, and what each of them gains."""
    return await lanes.compute.answer(operations.place_monitors, name, request)
