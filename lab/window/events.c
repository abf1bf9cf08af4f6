#include "lab/window/events.h"

#include "structures/support/checked.h"

static const struct {
    SDL_Keycode code;
    uint32_t key;
} KEYS[] = {{SDLK_RETURN, KEY_ENTER},
            {SDLK_KP_ENTER, KEY_ENTER},
            {SDLK_ESCAPE, KEY_ESCAPE},
            {SDLK_TAB, KEY_TAB},
            {SDLK_BACKSPACE, KEY_BACKSPACE},
            {SDLK_DELETE, KEY_DELETE},
            {SDLK_INSERT, KEY_INSERT},
            {SDLK_LEFT, KEY_LEFT},
            {SDLK_RIGHT, KEY_RIGHT},
            {SDLK_UP, KEY_UP},
            {SDLK_DOWN, KEY_DOWN},
            {SDLK_HOME, KEY_HOME},
            {SDLK_END, KEY_END},
            {SDLK_PAGEUP, KEY_PAGE_UP},
            {SDLK_PAGEDOWN, KEY_PAGE_DOWN},
            {SDLK_PLUS, '='},
            {SDLK_KP_PLUS, '='},
            {SDLK_KP_MINUS, '-'},
            {SDLK_KP_0, '0'}};

/* 0 for a key that has no meaning of its own, such as Shift. */
static uint32_t key_of(SDL_Keycode code) {
    for (size_t i = 0; i < COUNT_OF(KEYS); i++)
        if (KEYS[i].code == code)
            return KEYS[i].key;
    if (code >= SDLK_F1 && code <= SDLK_F12)
        return KEY_F1 + (uint32_t)(code - SDLK_F1);
    return code >= ' ' && code <= '~' ? (uint32_t)code : 0;
}

/* Command on a Mac is Ctrl. The right Alt is left out: on many keyboards it types characters. */
static uint8_t held_of(unsigned modifiers) {
    return (uint8_t)((modifiers & KMOD_SHIFT ? HELD_SHIFT : 0) |
                     (modifiers & (KMOD_CTRL | KMOD_GUI) ? HELD_CTRL : 0) |
                     (modifiers & KMOD_LALT ? HELD_ALT : 0));
}

static Input pointing(InputType type, int32_t x, int32_t y, float density) {
    return (Input){.type = type, .point = {(float)x * density, (float)y * density}};
}

bool event_to_input(const SDL_Event *event, float density, Input *input) {
    switch (event->type) {
    case SDL_KEYDOWN:
        *input = (Input){.type = INPUT_KEY,
                         .key = key_of(event->key.keysym.sym),
                         .held = held_of(event->key.keysym.mod)};
        return input->key != 0;
    case SDL_TEXTINPUT:
        *input = (Input){.type = INPUT_TEXT, .text = event->text.text};
        return true;
    case SDL_TEXTEDITING:
        *input = (Input){.type = INPUT_COMPOSITION, .text = event->edit.text};
        return true;
    case SDL_TEXTEDITING_EXT:
        *input = (Input){.type = INPUT_COMPOSITION, .text = event->editExt.text};
        return input->text != NULL;
    case SDL_MOUSEMOTION:
        *input = pointing(INPUT_MOVE, event->motion.x, event->motion.y, density);
        return true;
    case SDL_MOUSEBUTTONDOWN:
    case SDL_MOUSEBUTTONUP:
        *input = pointing(event->type == SDL_MOUSEBUTTONUP ? INPUT_RELEASE : INPUT_PRESS,
                          event->button.x, event->button.y, density);
        input->clicks = event->button.clicks;
        return event->button.button == SDL_BUTTON_LEFT;
    case SDL_MOUSEWHEEL:
        *input = (Input){.type = INPUT_WHEEL,
                         .amount = event->wheel.preciseY,
                         .held = held_of(SDL_GetModState())};
        return true;
    case SDL_DROPFILE:
        *input = (Input){.type = INPUT_DROP, .text = event->drop.file};
        return true;
    case SDL_WINDOWEVENT:
        *input = (Input){.type = INPUT_LEAVE};
        return event->window.event == SDL_WINDOWEVENT_LEAVE;
    default:
        return false;
    }
}

void event_release(SDL_Event *event) {
    if (event->type == SDL_DROPFILE || event->type == SDL_DROPTEXT)
        SDL_free(event->drop.file);
    else if (event->type == SDL_TEXTEDITING_EXT)
        SDL_free(event->editExt.text);
}
