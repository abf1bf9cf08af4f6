#include "lab/window/screen.h"

#include "lab/draw/canvas.h"
#include "lab/window/icon.h"
#include "structures/support/checked.h"

#include <SDL.h>
#include <stdlib.h>
#include <string.h>

enum { POINTER_SHAPES = POINTER_ROWS + 1, LEAST_WIDTH = 640, LEAST_HEIGHT = 400, ICON_SIZE = 128 };
enum { TITLE_BAR_ROOM = 60 };

struct Screen {
    SDL_Window *window;
    /* Only where a window's surface has fewer pixels than the window: HiDPI on Wayland and macOS.
     */
    SDL_Renderer *renderer;
    SDL_Texture *texture;
    Fonts *fonts;
    Canvas *canvas;
    SDL_Cursor *pointers[POINTER_SHAPES];
    UiStatus status;
    SDL_Rect windowed; /* where to go back to, if it has covered the display by itself */
    bool shown, exposed, was_maximized;
};

static const char NO_DISPLAY[] =
    "Start ziplab from a desktop, or over `ssh -X`, so that DISPLAY or WAYLAND_DISPLAY is set.\n"
    "These need no display:\n"
    "  ziplab record cascade -o cascade.gif\n"
    "  ziplab run cascade";

static bool has_driver(const char *name) {
    return strcmp(SDL_GetCurrentVideoDriver(), name) == 0;
}

static bool start_video(Buffer *error) {
    SDL_SetHint(SDL_HINT_IME_SUPPORT_EXTENDED_TEXT, "1");
    SDL_SetHint(SDL_HINT_IME_SHOW_UI, "1");
    SDL_SetHint(SDL_HINT_VIDEO_ALLOW_SCREENSAVER, "1");
    SDL_SetHint(SDL_HINT_VIDEO_X11_NET_WM_BYPASS_COMPOSITOR, "0");
    SDL_SetHint(SDL_HINT_VIDEO_MINIMIZE_ON_FOCUS_LOSS, "0");
    SDL_SetHint(SDL_HINT_MOUSE_FOCUS_CLICKTHROUGH, "1");
    SDL_SetHint(SDL_HINT_APP_NAME, "ziplab");
    if (!getenv("WAYLAND_DISPLAY") && !getenv("XDG_RUNTIME_DIR")) /* libwayland would complain */
        SDL_SetHint(SDL_HINT_VIDEODRIVER, "cocoa,x11,KMSDRM,offscreen,dummy");
    if (SDL_Init(SDL_INIT_VIDEO) != 0) {
        buffer_printf(error, "cannot open a display: %s\n%s", SDL_GetError(), NO_DISPLAY);
        return false;
    }
    /* With no display SDL falls back on drivers that show nothing. */
    if ((has_driver("offscreen") || has_driver("dummy")) && !getenv("SDL_VIDEODRIVER")) {
        buffer_printf(error, "there is no display to open a window on.\n%s", NO_DISPLAY);
        return false;
    }
    if (has_driver("x11")) /* shared memory is quicker than a texture, and needs no GPU */
        SDL_SetHint(SDL_HINT_FRAMEBUFFER_ACCELERATION, "0");
    return true;
}

/* 16:9, as large as leaves a little of the desktop around it. On a small one it is maximised, or
 * its title bar would push the console off the screen. */
static SDL_Point fitting_size(uint32_t *flags) {
    SDL_Rect room = {0, 0, 1280, 720};
    SDL_GetDisplayUsableBounds(0, &room);
    int width = SDL_min(room.w, room.h * 16 / 9) * 9 / 10;
    if (room.h < 720 + TITLE_BAR_ROOM)
        *flags |= SDL_WINDOW_MAXIMIZED;
    if (width < 1280)
        return (SDL_Point){SDL_min(room.w, 1280), SDL_min(room.h, 720)};
    return (SDL_Point){width, width * 9 / 16};
}

static void set_icon(Screen *screen) {
    uint32_t *pixels = icon_pixels(screen->fonts, ICON_SIZE);
    SDL_Surface *icon = SDL_CreateRGBSurfaceWithFormatFrom(pixels, ICON_SIZE, ICON_SIZE, 32,
                                                           ICON_SIZE * 4, SDL_PIXELFORMAT_ARGB8888);
    SDL_SetWindowIcon(screen->window, icon);
    SDL_FreeSurface(icon);
    free(pixels);
}

Screen *screen_open(Fonts *fonts, int32_t width, int32_t height, Buffer *error) {
    static const SDL_SystemCursor SHAPES[POINTER_SHAPES] = {
        SDL_SYSTEM_CURSOR_ARROW, SDL_SYSTEM_CURSOR_HAND, SDL_SYSTEM_CURSOR_IBEAM,
        SDL_SYSTEM_CURSOR_SIZEALL, SDL_SYSTEM_CURSOR_SIZENS};
    Screen *screen = checked_calloc(1, sizeof(Screen));
    screen->fonts = fonts;
    if (start_video(error)) {
        uint32_t flags = SDL_WINDOW_RESIZABLE | SDL_WINDOW_ALLOW_HIGHDPI | SDL_WINDOW_HIDDEN;
        SDL_Point size =
            width > 0 && height > 0 ? (SDL_Point){width, height} : fitting_size(&flags);
        screen->window = SDL_CreateWindow("ziplab", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED,
                                          size.x, size.y, flags);
        if (!screen->window)
            buffer_printf(error, "cannot open a window: %s\n%s", SDL_GetError(), NO_DISPLAY);
    }
    if (!screen->window) {
        screen_close(screen);
        return NULL;
    }
    if (has_driver("wayland") || has_driver("cocoa"))
        screen->renderer = SDL_CreateRenderer(screen->window, -1, 0);
    SDL_SetWindowMinimumSize(screen->window, LEAST_WIDTH, LEAST_HEIGHT);
    set_icon(screen);
    for (size_t i = 0; i < POINTER_SHAPES; i++)
        screen->pointers[i] = SDL_CreateSystemCursor(SHAPES[i]);
    SDL_StartTextInput();
    return screen;
}

void screen_close(Screen *screen) {
    for (size_t i = 0; i < POINTER_SHAPES; i++)
        SDL_FreeCursor(screen->pointers[i]);
    if (screen->canvas)
        canvas_free(screen->canvas);
    if (screen->renderer)
        SDL_DestroyRenderer(screen->renderer);
    if (screen->window)
        SDL_DestroyWindow(screen->window);
    SDL_Quit();
    free(screen);
}

Input screen_size(Screen *screen) {
    SDL_Point points, pixels;
    SDL_GetWindowSize(screen->window, &points.x, &points.y);
    if (!screen->renderer || SDL_GetRendererOutputSize(screen->renderer, &pixels.x, &pixels.y) != 0)
        pixels = points;
    return (Input){.type = INPUT_RESIZE,
                   .point = {(float)pixels.x, (float)pixels.y},
                   .amount = (float)pixels.x / (float)SDL_max(points.x, 1)};
}

void screen_expose(Screen *screen) {
    screen->exposed = true;
}

static void fit_canvas(Screen *screen, int32_t width, int32_t height) {
    Canvas *old = screen->canvas;
    if (old && canvas_width(old) == width && canvas_height(old) == height)
        return;
    if (old)
        canvas_free(old);
    screen->canvas = canvas_new(screen->fonts, width, height);
    screen->exposed = true;
    if (screen->texture)
        SDL_DestroyTexture(screen->texture);
    screen->texture = NULL;
    if (screen->renderer)
        screen->texture = SDL_CreateTexture(screen->renderer, SDL_PIXELFORMAT_RGB888,
                                            SDL_TEXTUREACCESS_STREAMING, width, height);
}

static const uint32_t *pixels_at(const Canvas *canvas, SDL_Rect rect) {
    return canvas_pixels(canvas) + (size_t)rect.y * (size_t)canvas_width(canvas) + (size_t)rect.x;
}

static void send_to_texture(Screen *screen, const SDL_Rect *rects, size_t count) {
    for (size_t i = 0; i < count; i++)
        SDL_UpdateTexture(screen->texture, &rects[i], pixels_at(screen->canvas, rects[i]),
                          canvas_width(screen->canvas) * 4);
    SDL_RenderCopy(screen->renderer, screen->texture, NULL, NULL);
    SDL_RenderPresent(screen->renderer);
}

static void send_to_surface(Screen *screen, SDL_Rect *rects, size_t count) {
    SDL_Surface *surface = SDL_GetWindowSurface(screen->window);
    if (!surface)
        return;
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        SDL_Rect r; /* in mid-resize, the surface may be smaller than the picture */
        if (!SDL_IntersectRect(&rects[i], &(SDL_Rect){0, 0, surface->w, surface->h}, &r))
            continue;
        uint8_t *target = (uint8_t *)surface->pixels + (ptrdiff_t)r.y * surface->pitch +
                          (ptrdiff_t)r.x * surface->format->BytesPerPixel;
        SDL_ConvertPixels(r.w, r.h, SDL_PIXELFORMAT_RGB888, pixels_at(screen->canvas, r),
                          canvas_width(screen->canvas) * 4, surface->format->format, target,
                          surface->pitch);
        rects[kept++] = r;
    }
    SDL_UpdateWindowSurfaceRects(screen->window, rects, (int)kept);
}

void screen_show(Screen *screen, const Picture *picture) {
    PixelRect whole = {0, 0, (int32_t)picture->width, (int32_t)picture->height};
    fit_canvas(screen, whole.w, whole.h);
    Damage damage = canvas_draw(screen->canvas, picture);
    if (!screen->shown)
        SDL_ShowWindow(screen->window);
    if (screen->exposed)
        damage = (Damage){&whole, 1};
    screen->shown = true;
    screen->exposed = false;
    if (damage.count == 0)
        return;
    SDL_Rect *rects = checked_calloc(damage.count, sizeof(SDL_Rect));
    for (size_t i = 0; i < damage.count; i++) {
        PixelRect r = damage.rects[i];
        rects[i] = (SDL_Rect){r.x, r.y, r.w, r.h};
    }
    if (screen->renderer)
        send_to_texture(screen, rects, damage.count);
    else
        send_to_surface(screen, rects, damage.count);
    free(rects);
}

static void set_title(Screen *screen, const char *of_source) {
    Buffer title = {0};
    buffer_printf(&title, "%s%sziplab", of_source ? of_source : "", of_source ? " - " : "");
    if (strcmp(title.data, SDL_GetWindowTitle(screen->window)) != 0)
        SDL_SetWindowTitle(screen->window, title.data);
    buffer_free(&title);
}

/* Under X11 it is the window manager that fills the screen. A window with no frame may have none,
 * and SDL would then draw for the whole display into a window that stays as it was. */
static void set_full_screen(Screen *screen, bool full) {
    SDL_Window *window = screen->window;
    SDL_Rect *windowed = &screen->windowed, place = *windowed;
    int frame = 0;
    SDL_GetWindowBordersSize(window, &frame, NULL, NULL, NULL);
    *windowed = (SDL_Rect){0};
    if (!full) {
        SDL_SetWindowFullscreen(window, 0);
        if (screen->was_maximized)
            SDL_MaximizeWindow(window);
    } else if (has_driver("x11") && frame == 0) {
        SDL_GetWindowPosition(window, &windowed->x, &windowed->y);
        SDL_GetWindowSize(window, &windowed->w, &windowed->h);
        SDL_GetDisplayBounds(SDL_GetWindowDisplayIndex(window), &place);
    }
    if (!SDL_RectEmpty(&place)) {
        SDL_SetWindowPosition(window, place.x, place.y);
        SDL_SetWindowSize(window, place.w, place.h);
    }
    screen->was_maximized = (SDL_GetWindowFlags(window) & SDL_WINDOW_MAXIMIZED) != 0;
    if (full)
        SDL_SetWindowFullscreen(window, SDL_WINDOW_FULLSCREEN_DESKTOP);
}

void screen_apply(Screen *screen, UiStatus status) {
    UiStatus old = screen->status;
    screen->status = status;
    set_title(screen, status.title);
    if (status.pointer != old.pointer)
        SDL_SetCursor(screen->pointers[status.pointer]);
    if (status.full_screen != old.full_screen)
        set_full_screen(screen, status.full_screen);
    if (status.presenting != old.presenting)
        (status.presenting ? SDL_DisableScreenSaver : SDL_EnableScreenSaver)();
    if (status.caret.x != old.caret.x || status.caret.y != old.caret.y) {
        float density = screen_size(screen).amount;
        SDL_SetTextInputRect(&(SDL_Rect){(int)(status.caret.x / density),
                                         (int)(status.caret.y / density), 1,
                                         (int)(status.caret.h / density)});
    }
}
